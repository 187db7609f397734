import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { seeded } from '../../support/seeded.js';
import { byHand, startNetwork } from './network.js';
import { NAMES, planSequences } from './random-plans.js';

const NOTHING = { lsps: [], pseudowires: [], vrfs: [] };

async function checkServices(network, plan) {
  const { ok, services, links } = await network.trace(plan);
  assert.ok(ok, JSON.stringify(services.filter(({ problem }) => problem)));
  const ways = (name) => services.filter((service) => service.name === name);
  for (const { name, from, to, via, avoid } of plan.lsps) {
    const [path, ...others] = ways(name).map(({ hops }) => hops.map(({ device }) => device));
    assert.deepEqual([path[0], path.at(-1), others], [from, to, []]);
    assert.deepEqual(
      path.filter((device) => [...via, ...avoid].includes(device)),
      via,
    );
  }
  for (const { name } of plan.pseudowires) assert.equal(ways(name).length, 2);
  for (const {
    name,
    interfaces: { length },
  } of plan.vrfs) {
    assert.equal(ways(name).length, length * (length - 1));
  }
  for (const { bandwidth = Infinity, reserved } of links)
    assert.ok(Math.max(...reserved) <= bandwidth);
}

/** Commits the first stages of a move, as a run that is cut short does. No LSP may suffer. */
async function startMove(network, plan, links, count) {
  const stages = await network.stages(plan).catch((error) => {
    assert.match(error.message, /has no path/);
    return [];
  });
  for (const { edits } of stages.length > 1 ? stages.slice(0, count) : []) {
    for (const [device, edit] of edits) await network.edit(device, edit);
    await network.paths({ links });
  }
}

test('random plans on random networks work, settle at once, and can be taken away', async (t) => {
  const network = await startNetwork(t, { names: NAMES });
  for (const name of NAMES) await network.edit(name, byHand(1, { from: 100 }));
  // Few labels, so that a clash would show.
  const devices = Object.fromEntries(NAMES.map((name) => [name, { labels: [100, 129] }]));
  const atFirst = await network.configs();
  let applied = 0;

  const property = fc.asyncProperty(planSequences, async ({ links, plans, cutAfter }) => {
    for (const plan of plans.map((one) => ({ ...one, devices }))) {
      await startMove(network, plan, links, cutAfter);
      const before = await network.configs();
      const { status, reason } = await network.tryApply(plan);
      if (status !== 'committed') {
        assert.match(reason ?? status, /has no path/);
        assert.deepEqual(await network.configs(), before);
        continue;
      }
      applied++;
      await checkServices(network, plan);
      assert.deepEqual(await network.changedBy(() => network.apply(plan)), []);
    }
    await network.apply({ links, ...NOTHING });
    assert.deepEqual(await network.configs(), atFirst);
  });
  const { numRuns, seed } = seeded(4);
  await fc.assert(property, { numRuns, seed, endOnFailure: true });
  assert.ok(applied >= numRuns, `only ${applied} plans had paths`);
});
