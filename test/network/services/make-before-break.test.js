import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lsp, RING, startNetwork } from './network.js';

const planWith = (more) => ({
  lsps: [
    lsp('east', 'pe1', 'pe2', { prefixes: ['203.0.113.0/24'], ...more }),
    lsp('west', 'pe2', 'pe1', more),
  ],
  pseudowires: [{ name: 'acme', id: 1, ends: ['pe1:8', 'pe2:8'] }],
  vrfs: [{ name: 'blue', rd: '1:1', interfaces: ['pe1:7', 'pe2:7'] }],
});
const NOTHING = { lsps: [], pseudowires: [], vrfs: [] };

const CHANGES = {
  'a new path': [{ via: ['p1'] }, { avoid: ['p1'] }],
  'popping at the last hop but one': [{}, { php: true }],
  'popping at the last hop again, on a new path': [{ php: true, via: ['p2'] }, { via: ['p1'] }],
};

for (const [name, [before, after]] of Object.entries(CHANGES)) {
  test(`every service works after each commit on the way to ${name}, and apply tidies up`, async (t) => {
    const network = await startNetwork(t, RING);
    const [old, next] = [planWith(before), planWith(after)];
    const rowsNow = async () =>
      Object.values(await network.configs())
        .join()
        .match(/<\w+Entry>/g);
    await network.apply(next);
    const [rows, paths] = [await rowsNow(), await network.paths(next)];
    for (let cut = 1, commits = 1; cut <= commits; cut++) {
      await network.apply(NOTHING);
      await network.apply(old);
      const steps = (await network.stages(next)).flatMap(({ edits }) => [...edits]);
      commits = steps.length;
      for (const [device, edits] of steps.slice(0, cut)) await network.edit(device, edits);
      await network.paths(next);
      await network.apply(next);
      assert.deepEqual(await network.paths(next), paths);
      assert.deepEqual(await rowsNow(), rows);
    }
  });
}

test('the new path is built first, the head end switches alone, and the old path goes last', async (t) => {
  const network = await startNetwork(t, RING);
  await network.apply({ lsps: [lsp('east', 'pe1', 'pe2')] });
  const stages = await network.stages({ lsps: [lsp('east', 'pe1', 'pe2', { avoid: ['p1'] })] });
  assert.deepEqual(
    stages.map(({ edits }) => [...edits.keys()]),
    [['p2', 'p3'], ['pe1'], ['p1']],
  );
});
