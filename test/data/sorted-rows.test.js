// A start loads sorted rows by a quicker way than rows in any order. Both must give the same tree.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { runNow } from '../../dist/base/work/work.js';
import { branchFromJson, branchToJson } from '../../dist/codec/json/json.js';
import { diff } from '../../dist/data/diff.js';
import { emptyRoot } from '../../dist/data/nodes.js';
import { RowDecoder } from '../../dist/data/stored/row-decoder.js';
import { changedRows, RowLoader } from '../../dist/data/stored/rows.js';
import { SortedRows } from '../../dist/data/stored/sorted-rows.js';
import { schemaOf } from '../support/schema.js';
import { seeded } from '../support/seeded.js';
import * as fixture from './fixture.js';
import { anyEdits, draftOf } from './random-edits.js';

const schema = schemaOf(`module s { namespace "urn:s"; prefix s;
  list port { key name; leaf name { type string; }
    container ip { leaf-list address { type string; } }
    container ip-b { leaf x { type string; } }
    choice how { leaf one { type string; } container two { leaf x { type string; } } }
    list unit { key "id tag"; leaf id { type int32; } leaf tag { type string; } } }
  container acl { list rule { key id; ordered-by user; leaf id { type uint32; } } } }`);

const treeOf = (json) => branchFromJson(schema.root, json, schema);
const sortedRowsOf = (root, models = schema) =>
  runNow(changedRows(emptyRoot(models), root)).sort(([a], [b]) => (a < b ? -1 : 1));

function load(rows, models = schema) {
  const loader = new RowLoader(models);
  loader.add(rows);
  return runNow(loader.finish());
}

test('any tree loads from its sorted rows, with its order and its inactive nodes', () => {
  const check = (edits) => {
    const { root } = draftOf(fixture.EMPTY, edits);
    const loaded = load(sortedRowsOf(root, fixture.schema), fixture.schema);
    assert.equal(fixture.revealed(loaded), fixture.revealed(root));
    assert.deepEqual([...diff(root, loaded, { inactive: true })], []);
  };
  fc.assert(fc.property(anyEdits(40), check), seeded(200));
});

test('no row is left to the slower way for what its key holds or starts with', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a.-/,%=\t"é2F'), maxLength: 3 });
  const unit = fc.record({ id: fc.integer({ min: -20, max: 20 }), tag: text });
  const port = fc.record({
    name: text,
    ip: fc.record({ address: fc.uniqueArray(text, { minLength: 1 }) }),
    'ip-b': fc.record({ x: text }),
    unit: fc.uniqueArray(unit, { selector: ({ id, tag }) => `${id} ${tag}` }),
  });
  const check = (ports) => {
    const root = treeOf({ 's:port': ports });
    const sorted = new SortedRows(schema.root, new RowDecoder(schema, false));
    for (const [key, value] of sortedRowsOf(root)) sorted.add(key, value);
    const loaded = sorted.finish();
    assert.deepEqual(sorted.leftOver, []);
    assert.deepEqual(branchToJson(loaded), branchToJson(root));
    assert.deepEqual([...diff(root, loaded)], []);
  };
  fc.assert(
    fc.property(fc.uniqueArray(port, { selector: ({ name }) => name }), check),
    seeded(200),
  );
});

test('many rows that are not sorted, or are ordered by the user, load all the same', () => {
  const ids = Array.from({ length: 12_000 }, (_, n) => (n * 7919) % 12_000);
  const root = treeOf({
    's:acl': { rule: ids.map((id) => ({ id })) },
    's:port': ids.map((id) => ({ name: `p${id}`, 'ip-b': { x: 'x' } })),
  });
  const rows = sortedRowsOf(root);
  for (const ordered of [rows, rows.toReversed()])
    assert.deepEqual([...diff(root, load(ordered))], []);
});

test('sorted rows are checked as others are', () => {
  const port = ['/s:port=a', '{"name":"a"}'];
  const unit = (suffix, tag) => [`/s:port=a/unit=${suffix}`, `{"id":"1","tag":"${tag}"}`];
  const first = ['/s:port=a/unit=0,x', '{"id":"0","tag":"x"}'];
  for (const [rows, message] of [
    [[port, first, unit('1,x', 'y')], /the keys of unit have changed/],
    [[port, first, unit('1,x,', 'x')], /the keys of unit have changed/],
    [[port, first, unit('1,x,y', 'x,y')], /the keys of unit have changed/],
    [[port, first, unit('1,%78', 'x')], /the keys of unit have changed/],
    [[port, first, ['/s:port=a/unit=1,', '{"id":"1"}']], /the keys of unit have changed/],
    [[port, first, ['/s:port=a/unit=0,x/more', '{}']], /no configuration container "more"/],
    [
      [
        ['/s:port=a', '{"name":"a","one":"1"}'],
        ['/s:port=a/two', '{"x":"1"}'],
      ],
      /several cases of choice how/,
    ],
  ]) {
    assert.throws(() => load(rows), { name: 'InputError', message });
  }
});
