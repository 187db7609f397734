import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { SortedCollection } from '../../dist/data/structure/sorted-collection.js';
import { findSchemaNode } from '../support/find-schema-node.js';
import { seeded } from '../support/seeded.js';
import { schema } from './fixture.js';

const TAGS = findSchemaNode(schema, '/t:top/rule/tag');
const someKeys = (most) => fc.array(fc.nat(most).map(String), { maxLength: most, size: 'max' });
const step = fc.record({
  of: fc.nat(),
  action: fc.constantFrom('clone', 'clone', 'set', 'add', 'delete'),
  keys: fc.oneof(someKeys(2), someKeys(2), someKeys(70)),
  value: fc.constantFrom('a', 'b'),
});

function take({ of, action, keys, value }, versions) {
  const { list, model } = versions[of % versions.length];
  if (action === 'clone') versions.push({ list: list.clone(), model: new Map(model) });
  for (const key of action === 'clone' ? [] : keys) {
    if (action === 'add') assert.equal(list.add(key, value), !model.has(key));
    else list[action](key, value);
    if (action === 'delete') model.delete(key);
    else if (action === 'set' || !model.has(key)) model.set(key, value);
  }
}

// A commit stores only the keys that differ, so a key that is overlooked would be a lost change.
test('lists and their clones hold what maps would, and know the keys in which they differ', () => {
  const check = (steps) => {
    const versions = [{ list: SortedCollection.of(TAGS), model: new Map() }];
    for (const each of steps) take(each, versions);
    for (const { list, model } of versions) {
      const keys = [...model.keys()].sort();
      assert.deepEqual([...list.keys()], keys);
      assert.deepEqual(
        [...list.values()],
        keys.map((key) => model.get(key)),
      );
      for (const other of versions) {
        const all = [...new Set([...keys, ...other.model.keys()])].sort();
        const differing = all.filter((key) => model.get(key) !== other.model.get(key));
        assert.deepEqual(list.keysDifferingFrom(other.list), differing);
      }
    }
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 14, size: 'max' }), check), seeded(1000));
});
