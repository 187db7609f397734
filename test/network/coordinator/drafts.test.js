// An operator edits the shared candidate while a run is in doubt.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually } from '../../support/eventually.js';
import { doomedApply } from './crash-lab.js';
import { outcomesOf, startFleet } from './fleet.js';
import { route } from './lab.js';

async function draftAfterCrash(t, step) {
  const fleet = await startFleet(t, ['named', 'confirmed-commit']);
  await doomedApply({
    plan: fleet.plan(),
    place: fleet.place,
    step,
    faults: ['coordinator'],
    delayMs: 0,
  });
  const operator = await fleet.devices[1].connect();
  await eventually(() => operator.editConfig(route('draft'), { target: 'candidate' }));
  return { fleet, operator };
}

test('recover neither confirms the draft nor drops it', async (t) => {
  const { fleet, operator } = await draftAfterCrash(t, 'decided 1');
  const [run] = (await fleet.recover()).runs;
  assert.deepEqual([run.status, ...outcomesOf(run)], ['in-doubt', 'applied', 'unknown']);
  assert.match(run.devices[1].detail, /someone's draft.*\+ +<name>draft</s);
  assert.deepEqual(await fleet.routes(), [['a'], ['a']]);
  assert.match((await operator.getConfig({ source: 'candidate' })).text, /draft/);
  await operator.discardChanges();
  assert.equal((await fleet.recover()).runs[0].status, 'committed');
  assert.deepEqual(await fleet.routes(), [['a'], ['a']]);
});

test('cancelling shows the draft that it may have disturbed', async (t) => {
  const { fleet } = await draftAfterCrash(t, 'prepared 2');
  const [run] = (await fleet.recover()).runs;
  assert.equal(run.status, 'aborted');
  assert.match(run.devices[1].warnings[0], /\+ +<name>draft</);
  assert.deepEqual(await fleet.routes(), [[], []]);
});
