import assert from 'node:assert/strict';
import { test } from 'node:test';
import btree from 'sorted-btree';
import { runNow } from '../../dist/base/work/work.js';
import { treeSetOf } from '../../dist/data/structure/tree-set.js';
import { chooser } from './validate/random-models.js';

const byKey = (a, b) => a.key - b.key;

test('a set that is made at once equals one made item by item, and changes as that does', () => {
  const random = chooser(7);
  const orders = [(n) => n, (n) => -n, (n) => n >> 1, (n) => n % 48, () => random.below(5000)];
  for (const size of [0, 1, 2, 32, 33, 833, 859, 2048, 2049, 9000]) {
    for (const keyOf of orders) {
      const items = Array.from({ length: size }, (_, n) => ({ key: keyOf(n), n }));
      const made = runNow(treeSetOf(items, byKey));
      const expected = new btree.default(
        items.map((item) => [item, undefined]),
        byKey,
      );
      assert.deepEqual(made.keysArray(), expected.keysArray());
      for (const set of [made, expected]) {
        for (const { key } of items.slice(0, size / 2)) set.delete({ key });
        for (const { key } of items.slice(0, size / 4))
          set.setIfNotPresent({ key: key + 0.5 }, undefined);
      }
      made.checkValid();
      assert.deepEqual(made.keysArray(), expected.keysArray());
    }
  }
});

test('sorting many items pauses', () => {
  const items = Array.from({ length: 50_000 }, (_, n) => ({ key: (n * 7919) % 50_000 }));
  assert.ok([...treeSetOf(items, byKey)].length > 50);
});
