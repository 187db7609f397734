// Services are a run like any other: diff, undo, all or none, and crashes.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { diff } from '../../../dist/network/coordinator/diff.js';
import { undo } from '../../../dist/network/coordinator/undo.js';
import { repoPath } from '../../support/needs.js';
import { lockstep } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { byHand, lsp, lsrRow, RING, startNetwork } from './network.js';

const planWith = (more) => ({
  lsps: [
    lsp('east', 'pe1', 'pe2', { prefixes: ['203.0.113.0/24'], ...more }),
    lsp('west', 'pe2', 'pe1'),
  ],
  pseudowires: [{ name: 'acme', id: 1, ends: ['pe1:8', 'pe2:8'] }],
  vrfs: [{ name: 'blue', rd: '1:1', targets: ['1:1'], interfaces: ['pe1:7', 'pe2:7'] }],
});
const [OVER_P1, MOVED] = [planWith({ via: ['p1'] }), planWith({ avoid: ['p1'] })];

test('diff shows services that differ, and undo takes back a move and then the services', async (t) => {
  const [network, data] = [await startNetwork(t, RING), temporaryFolder()];
  const { devices } = network.plan();
  const differing = async (plan) => {
    const drift = await diff(network.plan(plan), { data });
    return drift.devices.filter((device) => device.diff.length > 0).map(({ name }) => name);
  };
  const empty = await network.configs();
  const first = await network.apply(OVER_P1, { data });
  const before = await network.configs();
  assert.deepEqual(await differing(OVER_P1), []);
  assert.deepEqual(await differing(MOVED), ['pe1', 'p1', 'p2', 'p3']);
  const move = await network.apply(MOVED, { data });

  const decided = [];
  const onEvent = ({ type, device }) => type === 'settled' && decided.push(device);
  assert.equal((await undo(move.run, { data, devices, onEvent })).status, 'committed');
  assert.deepEqual(decided.slice(0, 2), ['p1', 'pe1'], 'the old path is rebuilt before the switch');
  assert.deepEqual(await network.configs(), before);
  assert.equal((await undo(first.run, { data, devices })).status, 'committed');
  assert.deepEqual(await network.configs(), empty);
});

test('if the head end refuses to switch, the new path is taken away again', async (t) => {
  const network = await startNetwork(t, RING);
  await network.apply(OVER_P1);
  await network.served.get('pe1').setFaults([{ rpc: 'prepare-transaction', action: 'refuse' }]);
  const changed = await network.changedBy(async () => {
    assert.equal((await network.tryApply(MOVED)).status, 'aborted');
  });
  assert.deepEqual(changed, []);
});

test("a label that the plan's own edits take is not given to a service", async (t) => {
  const network = await startNetwork(t, RING);
  const lsps = [lsp('east', 'pe1', 'p1')];
  await network.apply({ lsps, devices: { p1: { labels: [16, 17] } } });
  const [favourite] = (await network.trace()).services[0].hops[0].outLabels;
  await network.apply({ lsps: [] });
  const p1 = { labels: [16, 17], edits: byHand(1, { from: favourite }) };
  await network.apply({ lsps, devices: { p1 } });
  assert.deepEqual((await network.trace()).services[0].hops[0].outLabels, [16 + 17 - favourite]);
});

test('an edit with replace keeps the services, on their paths and with their labels', async (t) => {
  const network = await startNetwork(t, RING);
  const golden = {
    edits: [{ content: lsrRow('mplsInSegment', { Index: 'AQ==', Label: 16 }), replace: true }],
  };
  const devices = Object.fromEntries(RING.names.map((name) => [name, golden]));
  await network.apply({ ...OVER_P1, devices });
  await network.apply({ ...planWith({ via: ['p2'], php: true }), devices });
  const free = { ...planWith({ php: true }), devices };
  assert.deepEqual(await network.changedBy(() => network.apply(free)), []);
  assert.equal((await network.paths(free)).east, 'pe1 p2 p3 pe2');
});

test('runs at the same time share out labels and bandwidth', async (t) => {
  const network = await startNetwork(t, RING);
  const devices = { pe2: { labels: [16, 18] } };
  const plans = ['a', 'b', 'c'].map((owner) => {
    return {
      owner,
      devices,
      lockWaitSeconds: 600,
      lsps: [lsp(owner, 'pe1', 'pe2', { bandwidth: '600M' })],
    };
  });
  await Promise.all(plans.map((plan) => network.apply(plan)));
  const lengths = Object.values(await network.paths()).map((path) => path.split(' ').length);
  assert.deepEqual(lengths.sort(), [3, 4, 4]);
});

test('a coordinator killed in each stage of a move leaves every service working', async (t) => {
  const [network, data] = [await startNetwork(t, RING), temporaryFolder()];
  const main = repoPath('test', 'network', 'coordinator', 'faulty-apply.js');
  for (const step of ['settled 1', 'decided 2', 'logged 3']) {
    await network.apply(OVER_P1, { data });
    const fault = {
      plan: network.plan(MOVED),
      place: { data },
      step,
      faults: ['coordinator'],
      delayMs: 0,
    };
    assert.equal((await lockstep([JSON.stringify(fault)], { main })).signal, 'SIGKILL');
    await network.paths(MOVED);
    await network.apply(MOVED, { data });
    assert.equal((await network.paths(MOVED)).east, 'pe1 p2 p3 pe2');
    assert.equal((await network.configOf('p1')).match(/<mplsXCEntry>/g).length, 1, 'only west');
  }
});
