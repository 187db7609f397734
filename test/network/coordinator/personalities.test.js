// Each maker's habits, on a device that has its personality.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { doomedApply } from './crash-lab.js';
import { outcomesOf, startFleet } from './fleet.js';
import { route } from './lab.js';

const DELETE = 'xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0" nc:operation="delete"';
const PROTOCOL_OF = {
  junos: 'session-confirmed',
  'junos-legacy': 'session-confirmed',
  iosxr: 'confirmed-commit',
  sros: 'confirmed-commit',
  ncs2000: 'confirmed-commit',
  iosxe: 'plain-commit',
};

test('each gets its protocol, and none has its commit cancelled or sent twice', async (t) => {
  const fleet = await startFleet(t, Object.keys(PROTOCOL_OF));
  const { status, devices } = await fleet.apply(fleet.plan([], { lockWaitSeconds: 0 }));
  assert.equal(status, 'committed');
  assert.deepEqual(
    devices.map(({ protocol, detail, warnings }) => [protocol, detail, warnings]),
    Object.values(PROTOCOL_OF).map((protocol) => [protocol, undefined, undefined]),
  );
  assert.deepEqual(await fleet.routes(), Array(6).fill(['a']));
});

test('what is live is taken back when the last device refuses', async (t) => {
  const fleet = await startFleet(t, Object.keys(PROTOCOL_OF));
  await fleet.devices[5].setFaults([{ rpc: 'commit', action: 'refuse' }]);
  assert.equal((await fleet.apply()).status, 'aborted');
  assert.deepEqual(await fleet.routes(), Array(6).fill([]));
  await fleet.proveFree();
});

test("Junos's nested refusal aborts the run, and its warning reaches the result", async (t) => {
  const fleet = await startFleet(t, ['named', 'junos']);
  await fleet.devices[1].setFaults([{ rpc: 'commit', action: 'refuse', message: 'no', times: 1 }]);
  const refused = await fleet.apply();
  assert.deepEqual([refused.status, refused.devices[1].errors[0].message], ['aborted', 'no']);
  const missing = route('gone').replace('<route', `<route ${DELETE}`);
  const { status, devices } = await fleet.apply(fleet.plan([route('a'), route('a') + missing]));
  assert.equal(status, 'committed');
  assert.match(devices[1].warnings.join(), /statement not found/);
});

test("someone else's lock on SR OS is not taken for our own", async (t) => {
  const fleet = await startFleet(t, ['sros']);
  await (await fleet.devices[0].connect()).lock();
  const { devices } = await fleet.apply(fleet.plan([], { lockWaitSeconds: 0 }));
  assert.equal(devices[0].errors[0].tag, 'lock-denied');
});

test('recovery finishes the commit on each', async (t) => {
  const fleet = await startFleet(t, Object.keys(PROTOCOL_OF));
  const { place } = fleet;
  await doomedApply({
    plan: fleet.plan(),
    place,
    step: 'decided 1',
    faults: ['coordinator'],
    delayMs: 0,
  });
  assert.deepEqual(outcomesOf((await fleet.recover()).runs[0]), Array(6).fill('applied'));
  for (const device of fleet.devices) await device.restart();
  assert.deepEqual(await fleet.routes(), Array(6).fill(['a']));
});

test("IOS XR's bad characters are reported, and never written back", async (t) => {
  const fleet = await startFleet(t, ['iosxr']);
  await fleet.apply(fleet.plan([route('bell␇')]));
  const beside = await fleet.apply();
  assert.equal(beside.status, 'committed');
  assert.match(beside.devices[0].warnings.join(), /replaced with U\+FFFD/);
  assert.equal((await fleet.undo(beside.run)).status, 'committed');
  const { run } = await fleet.apply(fleet.plan([{ content: route('b'), replace: true }]));
  const { status, devices } = await fleet.undo(run);
  assert.equal(status, 'aborted');
  assert.match(devices[0].detail, /XML cannot carry the earlier value of \/lab\/route/);
  assert.deepEqual(await fleet.routes(), [['b']]);
});
