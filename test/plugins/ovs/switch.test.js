// The plug-in against real switches, with the rows written by hand: a — b, with hosts at both.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { emptyRoot } from '../../../dist/data/nodes.js';
import { buildNetwork } from '../../../dist/lab/forwarding/build-network.js';
import { ovsPlugin } from '../../../dist/plugins/ovs/ovs-plugin.js';
import { eventually } from '../../support/eventually.js';
import { labelsIn, LabNodes, needsForwarding } from '../../support/forwarding.js';
import * as rows from '../../support/mpls-rows.js';
import { put, remove, Router } from '../../support/router.js';
import { shippedSchema } from '../../support/schema.js';
import { repoPath } from '../../support/needs.js';
import { connectTo, serve } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const { accepts, refuses, crossConnect, index, inSegment, octets, outSegment, row, stacked } = rows;
const [H2, H2_V6] = ['203.0.113.2', '2001:db8:2::2'];
const PLAN = {
  devices: [{ name: 'a' }, { name: 'b' }],
  links: [{ ends: ['a:1', 'b:1'] }],
  hosts: [
    { name: 'h1', at: 'a:9', address: '198.51.100.2/24' },
    { name: 'h1v6', at: 'a:9', address: '2001:db8:1::2/64' },
    { name: 'h2', at: 'b:9', address: `${H2}/24` },
    { name: 'h2v6', at: 'b:8', address: `${H2_V6}/64` },
    { name: 'w1', at: 'a:7', address: '192.0.2.1/24' },
    { name: 'w2', at: 'b:7', address: '192.0.2.2/24' },
  ],
};
const TUNNEL_POINTER = '1.3.6.1.2.1.10.166.3.2.2.1.5.1.0.1.2';
const ftn = (Index, more) => row('mplsFTN', { Index, ...more });
const mapping = (Index, PrevIndex, CurrIndex) => row('mplsFTNMap', { Index, PrevIndex, CurrIndex });

/** Sends every IP packet out of port 1 with the label `out`, and pops the label `ends`. */
const edge = (out, ends) => [
  outSegment(1, { Interface: 1, TopLabel: out }),
  crossConnect(1, 0, 1),
  rows.tunnel(1, { XCPointer: rows.crossConnectPointer(1, 0, 1) }),
  ftn(1, { ActionType: 'redirectTunnel', ActionPointer: TUNNEL_POINTER }),
  mapping(0, 0, 1),
  inSegment(2, { Label: ends }),
  crossConnect(2, 2, 0),
];

describe('two switches that follow their devices', needsForwarding(), () => {
  const [schema, data] = [shippedSchema(), temporaryFolder()];
  let network, lab;
  before(async () => {
    network = await buildNetwork(PLAN, data);
    lab = new LabNodes(data);
  });
  after(() => network?.close());

  async function start(t, name, { running = emptyRoot(schema), settings } = {}) {
    const router = new Router(schema, [ovsPlugin({ ...network.bridges.get(name), ...settings })]);
    await router.host.start({ running: (router.running = running) });
    t.after(() => router.host.stop());
    return router;
  }

  async function connected(t) {
    const [a, b] = [await start(t, 'a'), await start(t, 'b')];
    await accepts(a, edge(100, 200));
    await accepts(b, edge(200, 100));
    await lab.reaches('h1', H2);
    return [a, b];
  }

  async function labelsOfPing() {
    await lab.reaches('h1', H2);
    const captured = await lab.capture('a', 'eth1', '');
    await lab.reaches('h1', H2);
    return labelsIn((await captured())[0]);
  }

  const sends = (labels) =>
    eventually(async () => (assert.deepEqual(await labelsOfPing(), labels), true));

  test('IPv4 and IPv6 cross one LSP, and each router takes one off the TTL', async (t) => {
    await connected(t);
    await sends([100]);
    assert.match(await lab.reaches('h1', H2), /ttl=62/);
    assert.match(await lab.reaches('h1v6', H2_V6), /ttl=62/);
    await lab.reaches('h1', H2, '-t3');
    assert.ok(await lab.isCutOff('h1', H2, '-t2'));
  });

  test('a label stack is pushed in order, and popped label by label or at once', async (t) => {
    const [a, b] = await connected(t);
    await accepts(
      b,
      [3, 4].map((at) => [inSegment(at, { Label: at * 100 }), crossConnect(at, at, 0)]),
    );
    await accepts(
      a,
      stacked(1, 1, 300),
      stacked(1, 2, 400),
      crossConnect(1, 0, 1, { LabelStackIndex: index(1) }),
    );
    await sends([100, 300, 400]);
    assert.match(await lab.reaches('h1', H2), /ttl=62/);
    await accepts(b, remove(crossConnect(3, 3, 0)), inSegment(2, { NPop: 2 }));
    await sends([100, 300, 400]);
    await accepts(b, inSegment(2, { NPop: 1 }), crossConnect(3, 3, 0));
    await accepts(a, outSegment(1, { TopLabel: 3 }));
    await sends([300, 400]);
  });

  test('a pseudowire carries ARP and full frames', async (t) => {
    const routers = await connected(t);
    const end = (InboundLabel, OutboundLabel) => [
      row('pw', { Index: 1, IfIndex: 7, InboundLabel, OutboundLabel }),
      row('pwMpls', { MplsType: 'mplsTe', OutboundTunnelIndex: 1 }, { pwIndex: 1 }),
    ];
    await accepts(routers[0], end(501, 502));
    await accepts(routers[1], end(502, 501));
    await lab.run('w1', 'ip', 'neigh', 'flush', 'to', '192.0.2.2', 'nud', 'all');
    assert.match(await lab.reaches('w1', '192.0.2.2', '-s1472', '-Mdo'), /ttl=64/);
    assert.deepEqual(await routers[0].valuesOf('pwOperStatus'), ['up']);
    await accepts(routers[1], row('pw', { Index: 1, AdminStatus: 'down' }));
    await eventually(() => lab.isCutOff('w1', '192.0.2.2'));
  });

  test('the first FTN rule that matches wins, and a row that is down forwards nothing', async (t) => {
    const [a] = await connected(t);
    const range = {
      Mask: 'destAddr protocol',
      AddrType: 'ipv4',
      DestAddrMin: octets(203, 0, 113, 1),
    };
    const discard = (last, Protocol) =>
      ftn(2, { ...range, DestAddrMax: octets(203, 0, 113, last), Protocol });
    await accepts(a, discard(1, 1), remove(mapping(0, 0, 1)), mapping(0, 0, 2), mapping(0, 2, 1));
    const cuts = [
      [discard(6, 1), discard(6, 17)],
      [
        crossConnect(1, 0, 1, { AdminStatus: 'down' }),
        crossConnect(1, 0, 1, { AdminStatus: 'up' }),
      ],
      [outSegment(1, rows.OFF), outSegment(1, rows.ON)],
      [rows.tunnel(1, { AdminStatus: 'down' }), rows.tunnel(1, { AdminStatus: 'up' })],
      ['down', 'up'].map((AdminStatus) => row('if', { Index: 1, AdminStatus })),
    ];
    for (const [cut, mend] of cuts) {
      await accepts(a, cut);
      await eventually(() => lab.isCutOff('h1', H2));
      await accepts(a, mend);
      await lab.reaches('h1', H2);
    }
  });

  test('prepare refuses what the switch cannot do, and moves no flow', async (t) => {
    const [a] = await connected(t);
    const flows = await lab.flows('a');
    await refuses(
      a,
      outSegment(1, { Interface: 5 }),
      /interface 5, which the switch does not have; its interfaces are 1, 7, 9/,
      /Interface$/,
    );
    const stack = [
      [1, 2, 3].map((at) => stacked(1, at, 300)),
      crossConnect(1, 0, 1, { LabelStackIndex: index(1) }),
    ];
    await refuses(a, stack, /4 labels/, /LabelStackIndex$/);
    await refuses(
      a,
      row('pw', { Index: 1, IfIndex: 7, Type: 'hdlc' }),
      /only if pwType is ethernet/,
      /pwType$/,
    );
    const prepared = await a.host.prepare({
      id: 't',
      user: 'ann',
      before: a.running,
      after: emptyRoot(schema),
    });
    assert.deepEqual(await lab.flows('a'), flows);
    await prepared.abort();
    assert.deepEqual(await lab.flows('a'), flows);
  });

  test('counters come from the switch', async (t) => {
    const [a, b] = await connected(t);
    await accepts(b, inSegment(3, { Label: 300 }), crossConnect(3, 3, 0));
    await accepts(a, outSegment(1, { TopLabel: 300 }));
    await sends([300]);
    const counted = [
      [b, 'mplsInSegmentPerfPackets'],
      [a, 'mplsOutSegmentPerfPackets'],
      [a, 'mplsTunnelPerfPackets'],
      [a, 'ifInUcastPkts'],
    ];
    const counts = () =>
      Promise.all(counted.map(async ([router, leaf]) => (await router.valuesOf(leaf)).at(-1)));
    const first = await counts();
    await lab.run('h1', 'ping', '-c50', '-i0.002', H2);
    await eventually(async () => (await counts()).every((count, at) => count >= first[at] + 50));
    assert.ok((await counts()).every((count, at) => count < first[at] + 70));
  });

  test('a link that goes down takes its cross-connects and tunnels with it', async (t) => {
    const [a] = await connected(t);
    await accepts(
      a,
      put('mplsXCNotificationsEnable', true),
      put('mplsTunnelNotificationEnable', true),
    );
    const told = async (state) => {
      a.notifications.length = 0;
      await lab.run('b', 'ip', 'link', 'set', 'eth1', state);
      await eventually(() => a.notifications.length >= 3);
      return a.notifications.map(([name]) => name);
    };
    assert.deepEqual(await told('down'), ['linkDown', 'mplsXCDown', 'mplsTunnelDown']);
    assert.deepEqual(await a.valuesOf('ifOperStatus'), ['down', 'up', 'up']);
    assert.deepEqual(await a.valuesOf('mplsXCOperStatus'), ['down', 'up']);
    assert.deepEqual(await a.valuesOf('mplsTunnelActive'), [0]);
    assert.deepEqual(await told('up'), ['linkUp', 'mplsXCUp', 'mplsTunnelUp']);
  });

  test("forwarding outlives the device, whose next start mends its own flows and no other's", async (t) => {
    const [a] = await connected(t);
    const ofctl = (...words) => lab.run('a', 'ovs-ofctl', '-OOpenFlow14', ...words);
    await ofctl('add-flow', 'br0', 'table=100,priority=2,mpls,mpls_label=999,actions=drop');
    const [flows, { running }] = [await lab.flows('a'), a];
    await accepts(a, inSegment(5, { Label: 500 }));
    await a.host.stop();
    await lab.reaches('h1', H2);
    await ofctl('del-flows', 'br0', 'table=0');
    await start(t, 'a', { running });
    assert.deepEqual(await lab.flows('a'), flows);
    assert.ok(flows.some((flow) => flow.includes('999')));
  });

  test('a switch that is down refuses changes, and gets its flows back when it returns', async (t) => {
    const [a] = await connected(t);
    const { folder } = lab.nodes.find(({ name }) => name === 'a');
    process.kill(Number(readFileSync(join(folder, 'ovs-vswitchd.pid'), 'utf8')), 'SIGKILL');
    await eventually(() => a.notifications.some(([name]) => name === 'linkDown'));
    assert.deepEqual(await a.valuesOf('ifOperStatus'), ['down', 'down', 'down']);
    const [refusal] = await a.edit(outSegment(1, { TopLabel: 101 }));
    assert.match(refusal.message, /the switch .* is down/);
    await accepts(a, rows.tunnel(1, { Descr: 'needs no flow' }));
    await lab.run('a', 'ovs-vswitchd', '--disable-system', '--detach', '--pidfile', '--log-file');
    await sends([100]);
  });

  test("on a bridge of the user's own, a port's number is its ifIndex, and it answers ARP", async (t) => {
    const plain = await start(t, 'a', { settings: { interfaces: undefined } });
    assert.deepEqual(await plain.valuesOf('ifName'), ['eth1', 'eth7', 'eth9']);
    await plain.host.stop();
    const a = await start(t, 'a', {
      settings: { interfaces: [{ ifIndex: 9, address: '198.51.100.1' }] },
    });
    const [mac] = await a.valuesOf('ifPhysAddress');
    await eventually(async () => {
      await lab.isCutOff('h1', '198.51.100.1');
      return (await lab.run('h1', 'ip', 'neigh', 'show', '198.51.100.1')).text.includes(mac);
    });
  });

  test('a settings file points a server at a bridge by its name', async (t) => {
    const { folder } = lab.nodes.find(({ name }) => name === 'b');
    const cwd = temporaryFolder({ 'settings.yaml': 'ovs: { bridge: br0, firstTable: 30 }' });
    const server = await serve(t, ['--memory', '--config', 'settings.yaml'], {
      cwd,
      env: { OVS_RUNDIR: folder },
    });
    const client = await connectTo(server);
    const lsp = readFileSync(repoPath('examples', 'mpls', 'static-lsp.xml'), 'utf8');
    const onPort = (number) =>
      lsp
        .replace(/(?<=<mplsOutSegmentInterface>)\d+/, number)
        .replace(/(?<=<mplsInSegmentInterface>)\d+/, 0);
    await assert.rejects(client.editConfig(onPort(5)), { appTag: 'cannot-forward' });
    await client.editConfig(onPort(1));
    await client.close();
    assert.match((await lab.flows('b', 'table=30')).join(), /mpls_label=3001/);
  });
});
