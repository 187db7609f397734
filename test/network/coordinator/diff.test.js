import assert from 'node:assert/strict';
import { test } from 'node:test';
import { diff } from '../../../dist/network/coordinator/diff.js';
import { freePort } from '../../support/free-port.js';
import { startFleet } from './fleet.js';
import { route } from './lab.js';

const changesIn = ({ devices }) =>
  devices.map(({ diff }) => diff?.filter((line) => line[0] !== ' '));
const STRAY = ['-   <route>', '-     <name>stray</name>', '-   </route>'];

test('a stray row shows only with replace, and is then removed', async (t) => {
  const fleet = await startFleet(t, ['named', 'confirmed-commit', 'plain-write']);
  const golden = fleet.plan(Array(3).fill({ content: route('a') + route('b'), replace: true }));
  await fleet.apply(golden);
  for (const device of fleet.devices) await (await device.connect()).editConfig(route('stray'));
  assert.equal((await diff(fleet.plan(), fleet.place)).status, 'same');
  const drift = await diff(golden, fleet.place);
  assert.deepEqual([drift.status, changesIn(drift)], ['different', Array(3).fill(STRAY)]);
  assert.deepEqual(await fleet.routes(), Array(3).fill(['a', 'b', 'stray']));
  await fleet.apply(golden);
  assert.deepEqual(await fleet.routes(), Array(3).fill(['a', 'b']));
});

test("it works past someone's lock or draft, and disturbs neither", async (t) => {
  const fleet = await startFleet(t, ['named', 'confirmed-commit', 'confirmed-commit']);
  const [first, second, third] = await Promise.all(fleet.devices.map((it) => it.connect()));
  await Promise.all([first.lock(), second.lock('candidate')]);
  await third.editConfig(route('draft'), { target: 'candidate' });
  const drift = await diff(
    fleet.plan(Array(3).fill(route('a', '<metric>07</metric>'))),
    fleet.place,
  );
  for (const lines of changesIn(drift)) assert.ok(lines.includes('+     <metric>7</metric>'));
  assert.match((await third.getConfig({ source: 'candidate' })).text, /draft/);
});

test('a device that cannot be compared does not hide the others', async (t) => {
  const fleet = await startFleet(t, ['named', 'named', 'named']);
  const plan = fleet.plan([
    route('a'),
    route('a'),
    { content: 'lab:lab:\n  rout: []', file: 'x.yaml' },
  ]);
  plan.devices[1].port = await freePort();
  const { status, devices } = await diff(plan, fleet.place);
  assert.deepEqual([status, devices[0].diff.length > 0], ['failed', true]);
  assert.match(devices[1].detail, /nothing listens there/);
  assert.match(devices[2].detail, /^x.yaml:2: .*did you mean route/);
});

test("YAML is typed by the device's schemas, which are fetched once, and values are readable", async (t) => {
  const fleet = await startFleet(t, ['named'], { mpls: true });
  const content = `
MPLS-L3VPN-STD-MIB:MPLS-L3VPN-STD-MIB:
  mplsL3VpnVrfTable:
    mplsL3VpnVrfEntry:
      - { mplsL3VpnVrfName: blue, mplsL3VpnVrfRD: '65000:1', mplsL3VpnVrfConfRowStatus: createAndGo }`;
  const plan = fleet.plan([{ content, file: 'vrf.yaml' }]);
  const [{ diff: lines }] = (await diff(plan, fleet.place)).devices;
  assert.match(lines.join('\n'), />blue<.*>65000:1</s);
  await fleet.devices[0].setFaults([{ rpc: 'get-schema', action: 'drop' }]);
  assert.equal((await fleet.apply(plan)).status, 'committed');
  assert.match((await (await fleet.devices[0].connect()).getConfig()).text, /Ymx1ZQ==/);
});
