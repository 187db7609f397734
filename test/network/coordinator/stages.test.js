// Runs of several stages, as a path change makes them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withLog } from '../../../dist/network/coordinator/coordinator-options.js';
import { planJob } from '../../../dist/network/coordinator/run/plan-job.js';
import { runJob } from '../../../dist/network/coordinator/run/run-job.js';
import { listRuns } from '../../../dist/network/coordinator/runs.js';
import { outcomesOf, startFleet } from './fleet.js';
import { DANGLING_ROUTE, route } from './lab.js';

/** Builds on d0, switches on d1 and tidies on d0. */
function runStages(fleet, edits, onEvent) {
  const stages = ['build', 'switch', 'tidy'].map((label, index) => {
    return { label, edits: new Map([[`d${index % 2}`, [edits[index]]]]) };
  });
  const job = planJob({ devices: fleet.logins, retrySeconds: 0 }, undefined, async () => ({
    stages,
    main: 1,
  }));
  return withLog(fleet.place, (log) => runJob(job, log, { ...fleet.place, onEvent }));
}

test('the stages share one run, and undo takes them back in reverse order', async (t) => {
  const fleet = await startFleet(t, ['confirmed-commit', 'named']);
  const { run, status } = await runStages(fleet, [
    route('a'),
    route('b'),
    route('c', '<via>a</via>'),
  ]);
  assert.deepEqual([status, await fleet.routes()], ['committed', [['a', 'c'], ['b']]]);
  assert.equal((await listRuns(fleet.place)).length, 1);
  const labels = [];
  await fleet.undo(run, { onEvent: ({ type, label }) => type === 'stage' && labels.push(label) });
  assert.deepEqual(labels, ['undo tidy', 'undo switch', 'undo build']);
  assert.deepEqual(await fleet.routes(), [[], []]);
});

test('a refusal of the main stage takes back what was built', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  const { status, devices } = await runStages(fleet, [route('a'), DANGLING_ROUTE, route('c')]);
  assert.deepEqual([status, await fleet.routes()], ['aborted', [[], []]]);
  assert.ok(devices[1].errors);
  const steps = fleet.devices[0].requests
    .map(({ rpc }) => rpc)
    .filter((it) => /lock|commit/.test(it));
  assert.deepEqual(steps, ['lock', 'commit-prepared', 'commit-prepared', 'unlock']);
  assert.equal((await listRuns(fleet.place))[0].status, 'aborted');
});

const ONLY_EARLY = 'it has an early stage of the run, but not the change itself';

test('a take-back that is not acknowledged is in doubt, and recover ends it', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  const drop = () => fleet.devices[0].setFaults([{ rpc: 'commit-prepared', action: 'drop' }]);
  const onEvent = ({ type, label }) => type === 'stage' && label === 'switch' && drop();
  const result = await runStages(fleet, [route('a'), DANGLING_ROUTE, route('c')], onEvent);
  assert.deepEqual([result.status, ...outcomesOf(result)], ['in-doubt', 'unknown', 'not-applied']);
  assert.equal(result.devices[0].pending, true);
  await fleet.devices[0].setFaults([]);
  const { runs } = await fleet.recover();
  for (const run of [runs[0], (await listRuns(fleet.place))[0]]) {
    assert.deepEqual([run.status, ...outcomesOf(run)], ['aborted', 'not-applied', 'not-applied']);
  }
  assert.deepEqual(await fleet.routes(), [[], []]);
});

test('a take-back that is refused is a split, and names the device that keeps a stage', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  const refuse = () =>
    fleet.devices[0].setFaults([{ rpc: 'prepare-transaction', action: 'refuse' }]);
  const onEvent = ({ type, label }) => type === 'stage' && label === 'switch' && refuse();
  const result = await runStages(fleet, [route('a'), DANGLING_ROUTE, route('c')], onEvent);
  assert.deepEqual([result.status, ...outcomesOf(result)], ['split', 'not-applied', 'not-applied']);
  assert.match(result.reason, /could not be taken back: d0: /);
  assert.equal(result.devices[0].detail, ONLY_EARLY);
  assert.deepEqual(await fleet.routes(), [['a'], []]);
});

test('a device with an early stage has the change only once the main stage is in', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  await fleet.devices[1].setFaults([{ rpc: 'commit-prepared', action: 'drop' }]);
  const result = await runStages(fleet, [route('a'), route('b'), route('c')]);
  assert.deepEqual([result.status, ...outcomesOf(result)], ['in-doubt', 'not-applied', 'unknown']);
  assert.equal(result.devices[0].detail, ONLY_EARLY);
  await fleet.devices[1].setFaults([]);
  await fleet.recover();
  const [{ status, devices }] = await listRuns(fleet.place);
  assert.deepEqual([status, ...outcomesOf({ devices })], ['committed', 'applied', 'applied']);
  assert.deepEqual([devices[0].detail, devices[0].unchanged], [undefined, undefined]);
});

test('a refusal to tidy up is only a warning', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  const { status, warnings } = await runStages(fleet, [route('a'), route('b'), DANGLING_ROUTE]);
  assert.deepEqual([status, await fleet.routes()], ['committed', [['a'], ['b']]]);
  assert.match(warnings[0], /apply the plan again to tidy up/);
});

test('a run that stops between its stages is partial, and can be undone', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  await fleet.devices[0].setFaults([{ rpc: 'commit-prepared', action: 'drop' }]);
  const { run, status, devices } = await runStages(fleet, [route('a'), route('b'), route('c')]);
  assert.equal(status, 'in-doubt');
  assert.deepEqual(outcomesOf({ devices }), ['unknown', 'not-applied']);
  await fleet.devices[0].setFaults([]);
  assert.match(
    (await fleet.recover()).runs[0].reason,
    /one stage of the run.*apply the plan again/,
  );
  const [entry] = await listRuns(fleet.place);
  assert.deepEqual([entry.status, ...outcomesOf(entry)], ['partial', 'not-applied', 'not-applied']);
  assert.equal(entry.devices[0].detail, ONLY_EARLY);
  assert.deepEqual(await fleet.routes(), [['a'], []]);
  await fleet.undo(run);
  assert.deepEqual(await fleet.routes(), [[], []]);
});

test('what was built is taken back even on a device whose session is lost', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  await fleet.devices[0].setFaults([
    { rpc: 'commit-prepared', action: 'drop', when: 'after', times: 1 },
  ]);
  const { status } = await runStages(fleet, [route('a'), DANGLING_ROUTE, route('c')]);
  assert.deepEqual([status, await fleet.routes()], ['aborted', [[], []]]);
});
