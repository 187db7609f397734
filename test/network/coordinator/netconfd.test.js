import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '../../../dist/network/client/connect.js';
import { eventually } from '../../support/eventually.js';
import { needsNetconfd, startNetconfd } from '../../support/netconfd.js';
import { doomedApply } from './crash-lab.js';
import { outcomesOf, startFleet } from './fleet.js';
import { DANGLING_ROUTE, LAB_MODULE, proveFree, route, routesIn } from './lab.js';

test('an ordinary device takes part through a confirmed commit', needsNetconfd(), async (t) => {
  const netconfd = await startNetconfd({ modules: [LAB_MODULE] });
  t.after(netconfd.stop);
  const fleet = await startFleet(t, ['named']);
  const client = await connect(netconfd);
  t.after(() => client.destroy());
  const { host, port, user, identity, hostKey } = netconfd;
  const planOf = (ours, theirs = ours, more = {}) => ({
    devices: [
      ...fleet.plan([ours]).devices,
      { host, port, user, identity, hostKey, edits: [theirs] },
    ],
    ...more,
  });
  const killedAt = (step, plan) =>
    doomedApply({ plan, place: fleet.place, step, faults: ['coordinator'], delayMs: 0 });
  async function expectRoutes(ours, theirs = ours) {
    assert.deepEqual([...(await fleet.routes()), await routesIn(client)], [ours, theirs]);
    await eventually(() => proveFree(client));
  }

  await t.test('a dry run shows its diff', async () => {
    const { devices } = await fleet.apply(planOf(route('a')), { dryRun: true });
    assert.equal(devices[1].protocol, 'confirmed-commit');
    assert.deepEqual(devices[1].diff, devices[0].diff);
    await expectRoutes([]);
  });

  await t.test('both commit', async () => {
    assert.equal((await fleet.apply(planOf(route('a')))).status, 'committed');
    await expectRoutes(['a']);
  });

  await t.test('a refusal by either leaves both untouched', async () => {
    for (const plan of [planOf(DANGLING_ROUTE, route('b')), planOf(route('b'), DANGLING_ROUTE)]) {
      assert.equal((await fleet.apply(plan)).status, 'aborted');
      await expectRoutes(['a']);
    }
  });

  await t.test('recovery cancels, or confirms, with the logged token', async () => {
    for (const step of ['logged 1', 'prepared 2']) {
      await killedAt(step, planOf(route('b')));
      assert.equal((await fleet.recover()).runs[0].status, 'aborted');
      await expectRoutes(['a']);
    }
    await killedAt('decided 1', planOf(route('b')));
    assert.equal((await fleet.recover()).runs[0].status, 'committed');
    await expectRoutes(['a', 'b']);
  });

  await t.test('a timer that runs out before the recovery is found by reading back', async () => {
    await killedAt('decided 1', planOf(route('c'), route('c'), { confirmTimeoutSeconds: 8 }));
    // netconfd looks at its timers only after a second without a request.
    await eventually(async () => !(await sleep(2500).then(() => routesIn(client))).includes('c'));
    const [run] = (await fleet.recover()).runs;
    assert.deepEqual([run.status, ...outcomesOf(run)], ['split', 'applied', 'not-applied']);
    await expectRoutes(['a', 'b', 'c'], ['a', 'b']);
  });
});
