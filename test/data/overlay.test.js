import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { branchFromJson, branchToJson } from '../../dist/codec/json/json.js';
import { entryKey } from '../../dist/data/nodes.js';
import { overlay } from '../../dist/data/overlay/overlay.js';
import { schemaOf } from '../support/schema.js';
import { seeded } from '../support/seeded.js';

const schema = schemaOf(`module m { namespace "urn:m"; prefix m;
  list sorted { key id; leaf id { type int8; } leaf set { type uint8; } leaf seen { config false; type uint8; } }
  list ordered { key id; ordered-by user; leaf id { type int8; } leaf seen { config false; type uint8; } }
  list keyless { config false; leaf n { type uint8; } }
  container only { leaf n { type uint8; } }
}`);
const tree = (json) => branchFromJson(schema.root, json, schema);
const merged = (name, ...lists) =>
  branchToJson(overlay(...lists.map((rows) => tree({ [name]: rows }))))[name];

test('lists merge by key and in order: the first configuration wins, and the last state', () => {
  const ids = fc.uniqueArray(fc.integer({ min: -12, max: 12 }), { minLength: 1 });
  const property = fc.property(fc.array(ids, { minLength: 2, maxLength: 4 }), (layers) => {
    const lists = layers.map((layer, n) => layer.map((id) => ({ id, set: n, seen: n })));
    const expected = [...new Set(layers.flat())]
      .sort((a, b) => a - b)
      .map((id) => ({
        id,
        set: layers.findIndex((layer) => layer.includes(id)),
        seen: layers.findLastIndex((layer) => layer.includes(id)),
      }));
    assert.deepEqual(merged('m:sorted', ...lists), expected);
    const [list] = overlay(...lists.map((rows) => tree({ 'm:sorted': rows }))).slots;
    const found = ({ id }) => list.get(entryKey(schema.root.children[0], [String(id)]));
    assert.deepEqual(
      expected.map((row) => branchToJson(found(row))),
      expected,
    );
    assert.equal(list.size, expected.length);
  });
  fc.assert(property, seeded(100));
});

test("the user's order is kept, and entries without keys are never merged", () => {
  assert.deepEqual(merged('m:ordered', [{ id: 3 }, { id: 1 }], [{ id: 2 }, { id: 1, seen: 5 }]), [
    { id: 3 },
    { id: 1, seen: 5 },
    { id: 2 },
  ]);
  assert.deepEqual(merged('m:keyless', [{ n: 1 }], [{ n: 1 }]), [{ n: 1 }, { n: 1 }]);
});

test('what only one tree has is shared', () => {
  const only = tree({ 'm:only': { n: 1 } });
  assert.equal(overlay(tree({ 'm:sorted': [{ id: 1 }] }), only).slots[3], only.slots[3]);
});
