// Devices that cannot take a change back by themselves.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually } from '../../support/eventually.js';
import { doomedApply } from './crash-lab.js';
import { outcomesOf, startFleet } from './fleet.js';
import { DANGLING_ROUTE, route } from './lab.js';

const UNSAFE = ['plain-commit', 'plain-write'];

test('without allowUnsafe there is a dry run, with a warning, and no real one', async (t) => {
  const fleet = await startFleet(t, UNSAFE);
  const plan = { devices: fleet.plan().devices.map((it) => ({ ...it, allowUnsafe: false })) };
  const dry = await fleet.apply(plan, { dryRun: true });
  const real = await fleet.apply(plan);
  assert.deepEqual([dry.status, real.status], ['checked', 'aborted']);
  for (const [index, { diff, warnings }] of dry.devices.entries()) {
    assert.match(diff.join(), /\+ +<name>a/);
    assert.match(warnings[0], /allowUnsafe/);
    assert.match(real.devices[index].detail, /allowUnsafe: true/);
  }
  assert.deepEqual(await fleet.routes(), [[], []]);
});

test('they say what they guarantee, and go live last', async (t) => {
  const fleet = await startFleet(t, [...UNSAFE, 'confirmed-commit']);
  const events = [];
  const { status } = await fleet.apply(fleet.plan(), { onEvent: (it) => events.push(it) });
  assert.equal(status, 'committed');
  assert.match(events[0].devices[1].guarantee, /^unsafe: .*undone only by its reverse/);
  assert.equal(events.find(({ type }) => type === 'prepared').device, 'd2');
});

test('a write that is refused half way is reversed, there and on the others', async (t) => {
  const fleet = await startFleet(t, ['named', ...UNSAFE]);
  const plan = fleet.plan();
  plan.devices[2].edits.push(DANGLING_ROUTE);
  const result = await fleet.apply(plan);
  assert.deepEqual(
    [result.status, ...outcomesOf(result)],
    ['aborted', ...Array(3).fill('not-applied')],
  );
  assert.deepEqual(await fleet.routes(), [[], [], []]);
});

test('a reverse that is refused leaves the run in doubt, until it can be sent', async (t) => {
  const fleet = await startFleet(t, UNSAFE);
  await fleet.devices[0].setFaults([{ rpc: 'commit', action: 'refuse' }]);
  await fleet.devices[1].setFaults([{ rpc: 'edit-config', action: 'refuse', skip: 2 }]);
  const result = await fleet.apply(fleet.plan([], { retrySeconds: 0 }));
  assert.deepEqual([result.status, ...outcomesOf(result)], ['in-doubt', 'not-applied', 'unknown']);
  await fleet.devices[1].setFaults([]);
  assert.equal((await fleet.recover()).runs[0].status, 'aborted');
  assert.deepEqual(await fleet.routes(), [[], []]);
});

test("recovery keeps someone's later change, and does not overwrite one to the same node", async (t) => {
  const fleet = await startFleet(t, UNSAFE);
  const { place } = fleet;
  await doomedApply({
    plan: fleet.plan(),
    place,
    step: 'prepared 2',
    faults: ['coordinator'],
    delayMs: 0,
  });
  for (const [index, xml] of [route('b'), route('a', '<metric>7</metric>')].entries()) {
    const client = await fleet.devices[index].connect();
    await eventually(() => client.editConfig(xml));
  }
  const [run] = (await fleet.recover()).runs;
  assert.deepEqual([run.status, ...outcomesOf(run)], ['split', 'not-applied', 'unknown']);
  assert.match(run.devices[1].detail, /other values at \/lab\/route\[name='a'\]/);
  assert.deepEqual(await fleet.routes(), [['b'], ['a']]);
});
