import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { diff } from '../../dist/data/diff.js';
import { formatPath } from '../../dist/data/format-path.js';
import { branchFromJson, branchToJson } from '../../dist/codec/json/json.js';
import { nodeAt, revealInactive, withNodeAt } from '../../dist/data/nodes.js';
import { applyPatch, encodePatch } from '../../dist/data/stored/patch.js';
import { changedRows, RowLoader } from '../../dist/data/stored/rows.js';
import { readData } from '../../dist/codec/xml/read-data.js';
import { runNow } from '../../dist/base/work/work.js';
import { seeded } from '../support/seeded.js';
import { config, edited, EMPTY, hop, revealed, schema, shown, xmlOf } from './fixture.js';
import { anyEdits, draftOf, unlessRefused } from './random-edits.js';

const tree = anyEdits(40).map((edits) => draftOf(EMPTY, edits).root);
const pair = fc
  .tuple(tree, anyEdits(12))
  .map(([before, edits]) => [before, draftOf(before, edits).root]);
const check = (runs, ...args) => fc.assert(fc.property(...args), seeded(runs));
const rowsOf = (root) => new Map(runNow(changedRows(EMPTY, root)));
const changes = (a, b, options) =>
  Array.from(diff(a, b, options), ({ kind, path }) => `${kind} ${formatPath(path)}`);

test('a tree is read back from its XML, indented or not, and from its JSON', () => {
  check(150, tree, fc.boolean(), (root, indent) => {
    const xml = config(xmlOf(revealInactive(root), { indent }));
    assert.equal(revealed(runNow(readData(xml, schema, { withInactive: true }))), revealed(root));
    assert.equal(shown(branchFromJson(schema.root, branchToJson(root), schema)), shown(root));
  });
});

test('changed rows keep a store equal to the tree, and load in any order', () => {
  check(200, pair, fc.infiniteStream(fc.nat()), ([before, after], random) => {
    const store = rowsOf(before);
    for (const [key, value] of runNow(changedRows(before, after))) {
      assert.notEqual(store.get(key), value);
      if (value === undefined) store.delete(key);
      else store.set(key, value);
    }
    assert.deepEqual(store, rowsOf(after));
    const shuffled = Array.from(store, (row) => [random.next().value, row]).sort(
      ([a], [b]) => a - b,
    );
    const loader = new RowLoader(schema, { recheck: true });
    loader.add(shuffled.map(([, row]) => row));
    const loaded = runNow(loader.finish());
    assert.deepEqual(
      [revealed(loaded), shown(loaded), rowsOf(loaded)],
      [revealed(after), shown(after), store],
    );
  });
});

test('a patch turns one tree into the other, related or not', () => {
  check(200, fc.oneof(pair, fc.tuple(tree, tree)), ([a, b]) => {
    for (const [from, to] of [
      [a, b],
      [b, a],
    ]) {
      const patched = runNow(applyPatch(from, runNow(encodePatch(from, to)), schema));
      assert.deepEqual([rowsOf(patched), shown(patched)], [rowsOf(to), shown(to)]);
    }
  });
});

test('a diff is empty just when the trees are equal, and holds every difference', () => {
  check(250, pair, ([before, after]) => {
    assert.equal(changes(before, after).length === 0, shown(before) === shown(after));
    assert.equal(
      changes(before, after, { inactive: true }).length === 0,
      revealed(before) === revealed(after),
    );
    if (changes(before, after, { inactive: true }).some((change) => change.startsWith('activate')))
      return;
    let root = before;
    for (const change of diff(before, after, { throughContainers: true })) {
      assert.equal(nodeAt(before, change.path), change.before);
      if (change.kind !== 'move') root = withNodeAt(root, change.path, change.after);
    }
    assert.deepEqual(
      changes(root, after).filter((change) => !change.startsWith('move')),
      [],
    );
  });
});

test('an edit never changes the tree that it starts from', () => {
  check(100, tree, anyEdits(12), (root, edits) => {
    const rows = rowsOf(root);
    draftOf(root, edits);
    assert.deepEqual(rowsOf(root), rows);
  });
});

test('edits without with-inactive keep every inactive node', () => {
  const marks = (root) => revealed(root).split('inactive="inactive"').length;
  check(
    200,
    tree,
    anyEdits(12),
    fc.constantFrom('merge', 'replace'),
    (root, edits, defaultOperation) => {
      assert.equal(marks(draftOf(root, edits, { defaultOperation }).root), marks(root));
    },
  );
});

test('a rebase onto an equal tree that shares nothing gives the draft', () => {
  check(200, tree, anyEdits(8), (base, edits) => {
    const draft = draftOf(base, edits);
    const copy = runNow(applyPatch(EMPTY, runNow(encodePatch(EMPTY, base)), schema));
    assert.equal(revealed(runNow(draft.rebase(copy))), revealed(draft.root));
  });
});

test('a rebase that succeeds loses no change of either side', () => {
  let merged = 0;
  const content = (a, b) =>
    changes(a, b, { inactive: true, throughContainers: true }).filter(
      (change) => !change.startsWith('move'),
    );
  const covers = (change, other) => other.split(' ')[1].startsWith(change.split(' ')[1]);
  check(400, tree, anyEdits(4), anyEdits(4), (base, myEdits, theirEdits) => {
    const [mine, theirs] = [draftOf(base, myEdits), draftOf(base, theirEdits).root];
    const result = unlessRefused(() => runNow(mine.rebase(theirs)));
    if (result === undefined) return;
    merged++;
    // Whatever sets the result apart from one side must be the other side's doing.
    for (const [side, other] of [
      [mine.root, theirs],
      [theirs, mine.root],
    ]) {
      for (const change of content(side, result)) {
        const isOthers = content(base, other).some(
          (made) =>
            made === change ||
            (made.startsWith('create') && change.startsWith('create') && covers(made, change)),
        );
        assert.ok(isOthers, change);
      }
    }
  });
  assert.ok(merged > 100);
});

test('a user-ordered list behaves like an array', () => {
  const step = fc.tuple(
    fc.constantFrom('first', 'last', 'before', 'after', 'after', 'remove'),
    fc.nat(150),
    fc.nat(2),
  );
  check(15, fc.array(step, { maxLength: 400, size: 'max' }), (steps) => {
    let [root, model] = [EMPTY, []];
    for (const [where, value, at] of steps) {
      model = model.filter((each) => each !== value);
      const place = { first: 0, last: model.length, before: at, after: at + 1 }[where];
      const anchor = model[at];
      const isRemoval = place === undefined || (anchor === undefined && where !== 'first');
      root = edited(
        root,
        hop(value, isRemoval ? 'operation="remove"' : `insert="${where}" value="${anchor}"`),
      );
      if (!isRemoval) model.splice(place, 0, value);
      assert.equal(shown(root), model.map((each) => hop(each)).join(''));
    }
  });
});
