import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lockstep } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { byHand, index, lsp, lsrRow, RING, row, startNetwork } from './network.js';

const HEAD = byHand(1, { push: 3001, out: 1 });
const TRANSIT = byHand(1, { from: 3001, push: 3002, out: 2 });
const TAIL = byHand(1, { from: 3002 });
const ONE = { Index: 'AQ==' };

/** A tunnel over cross-connect 1, to pe2. */
const tunnel = (more) =>
  row('MPLS-TE-STD-MIB', 'mplsTunnel', {
    ...{ Index: 7, Instance: 0, IngressLSRId: 0x0a000001, EgressLSRId: 0x0a000005 },
    ...{ Name: 'old', XCPointer: '1.3.6.1.2.1.10.166.2.1.10.1.4.1.1.1.0.1.1', ...more },
  });

async function handWritten(t, rows) {
  const network = await startNetwork(t, RING);
  const all = { pe1: [...HEAD, tunnel()], p1: TRANSIT, pe2: TAIL, ...rows };
  for (const [device, edits] of Object.entries(all)) await network.edit(device, edits);
  return network;
}

function command(network, services, ...args) {
  const plan = network.plan(services);
  const devices = plan.devices.map((device) => {
    return { ...device, password: undefined, passwordEnv: 'LOCKSTEP_PASSWORD' };
  });
  const cwd = temporaryFolder({ 'plan.json': JSON.stringify({ ...plan, devices }) });
  return lockstep(['trace', 'plan.json', ...args], { cwd });
}

const FAULTS = {
  'a label that the next device does not expect': [
    { pe2: byHand(1, { from: 3999 }) },
    'break pe2: pe2 has no entry for label 3002, which p1 sends it',
  ],
  'a label that is expected on another interface': [
    { pe2: byHand(1, { from: 3002, on: 2 }) },
    'break pe2: pe2 has no entry for label 3002, which p1 sends it',
  ],
  'an interface with no link': [
    { p1: byHand(1, { from: 3001, push: 3002, out: 9 }) },
    'break p1: p1 sends label 3002 to p1:9, which is on no link of the plan',
  ],
  'a loop': [
    { pe2: byHand(1, { from: 3002, push: 3001, out: 1 }) },
    'loop pe2: label 3002 comes back to pe2',
  ],
  'a row that is out of service': [
    { p1: [...TRANSIT, lsrRow('mplsInSegment', { ...ONE, RowStatus: 'notInService' })] },
    'down p1: on p1, in-segment 1 is notInService',
  ],
  'a tunnel that is switched off': [
    { pe1: [...HEAD, tunnel({ AdminStatus: 'down' })] },
    'down pe1: on pe1, tunnel old is down',
  ],
  'an interface that is switched off': [
    { pe2: [...TAIL, row('IF-MIB', 'if', { Index: 1, AdminStatus: 'down' })] },
    'down pe2: interface pe2:1 is down',
  ],
  'a wrong exit': [{ p1: byHand(1, { from: 3001 }) }, 'wrong-exit p1: it ends at p1, not at pe2'],
};

for (const [name, [rows, expected]] of Object.entries(FAULTS)) {
  test(`trace names ${name}`, async (t) => {
    const network = await handWritten(t, rows);
    const { ok, services } = await network.trace({}, { service: 'old' });
    const [{ kind, device, message }] = services.map(({ problem }) => problem);
    assert.equal(`${kind} ${device}: ${message}`, expected);
    assert.equal(ok, false);
  });
}

test('explicit and implicit null end an LSP without a row on its tail', async (t) => {
  for (const [push, operations] of [
    [0, 'push,swap,pop'],
    [3, 'push,pop,deliver'],
  ]) {
    const network = await handWritten(t, { p1: byHand(1, { from: 3001, push, out: 2 }), pe2: [] });
    const { ok, services } = await network.trace();
    assert.equal(services[0].hops.map(({ operation }) => operation).join(), operations);
    assert.ok(ok);
  }
});

test('a chain that nothing feeds is shown, and counts only if it is a loop', async (t) => {
  const network = await handWritten(t, { pe1: [], pe2: [] });
  const broken = await network.trace();
  assert.deepEqual(
    broken.services.map(({ name, unused }) => [name, unused]),
    [['label 3001', true]],
  );
  assert.ok(broken.ok);
  await network.edit('pe2', byHand(1, { from: 3002, push: 3001, out: 1 }));
  const { ok, services } = await network.trace();
  assert.deepEqual([ok, ...services.map(({ problem }) => problem.kind)], [false, 'loop']);
});

test('a pseudowire whose label leads into another is a wrong exit', async (t) => {
  const network = await startNetwork(t, RING);
  const pseudowires = [7, 8].map((id) => ({
    name: `w${id}`,
    id,
    ends: [`pe1:${id}`, `pe2:${id}`],
  }));
  const plan = { lsps: [lsp('east', 'pe1', 'pe2'), lsp('west', 'pe2', 'pe1')], pseudowires };
  await network.apply(plan);
  const [, other] = (await network.configOf('pe2')).match(/(?<=<pwInboundLabel>)\d+/g);
  await network.edit('pe1', row('PW-STD-MIB', 'pw', { Index: 1, OutboundLabel: other }));
  const { services } = await network.trace(plan);
  const problems = services.flatMap(({ name, problem }) =>
    problem ? `${name}: ${problem.message}` : [],
  );
  assert.deepEqual(problems, ['w7: its label leads into pseudowire w8 on pe2']);
});

test('the command prints each hop, and exits 4 for a break', async (t) => {
  const network = await handWritten(t, { pe1: HEAD });
  assert.deepEqual(await command(network), {
    ...{ status: 0, signal: null, stderr: '' },
    stdout: `LSP cross-connect 1 from pe1 to pe2: ok
  device  in  labels  operation  out  labels
  pe1     -   -       push       1    3001
  p1      1   3001    swap       2    3002
  pe2     1   3002    pop        -    -

1 service works
`,
  });
  const unapplied = { lsps: [lsp('east', 'pe1', 'pe2')] };
  const { status, stdout } = await command(network, unapplied, 'east', '--json');
  assert.equal(status, 4);
  assert.match(JSON.parse(stdout).services[0].problem.message, /pe1 does not have it/);
  const mistyped = await command(network, unapplied, 'eats');
  assert.equal(mistyped.status, 1);
  assert.match(mistyped.stderr, /did you mean east/);
});

test('a device that cannot be read is named, and the rest is traced', async (t) => {
  const network = await handWritten(t);
  const { ok, unread, services } = await network.trace({ devices: { pe2: { password: 'wrong' } } });
  assert.deepEqual([ok, unread.map(({ name }) => name)], [false, ['pe2']]);
  assert.equal(services[0].problem.message, 'pe2 could not be read');
});

test('apply warns of an edit that breaks an LSP which worked, and only then', async (t) => {
  const network = await handWritten(t);
  const editing = (TopLabel) => ({
    devices: { p1: { edits: [lsrRow('mplsOutSegment', { ...ONE, TopLabel })] } },
  });
  const warning =
    'LSP old from pe1 to pe2 works now, and this change breaks it: pe2 has no entry for label 3999, which p1 sends it';
  assert.deepEqual((await network.tryApply(editing(3999), { dryRun: true })).warnings, [warning]);
  assert.deepEqual((await network.apply(editing(3999))).warnings, [warning]);
  assert.deepEqual((await network.apply(editing(3998))).warnings ?? [], []);
});

test('apply warns of a new LSP over an interface that is down', async (t) => {
  const network = await startNetwork(t, RING);
  await network.edit('p1', row('IF-MIB', 'if', { Index: 2, AdminStatus: 'down' }));
  const { warnings } = await network.apply({ lsps: [lsp('east', 'pe1', 'pe2')] });
  assert.deepEqual(warnings, ['LSP east from pe1 to pe2 will not work: interface p1:2 is down']);
  assert.ok((await network.configOf('p1')).includes(index('lockstep:east:1')));
});
