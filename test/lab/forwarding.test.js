// A plan, applied to a lab that forwards, through the command line and with real packets.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { eventually } from '../support/eventually.js';
import { labelsIn, LabNodes, needsForwarding } from '../support/forwarding.js';
import { freePort } from '../support/free-port.js';
import { findCommand } from '../support/needs.js';
import { connectTo, lockstep, spawnLockstep } from '../support/server.js';
import { COMMUNITY, snmp, V2C } from '../support/snmp.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const [H1, H2] = ['198.51.100.2', '203.0.113.2'];
const host = (name, at, address) => ({ name, at, address: `${address}/24` });
const vrf = (name, number, port) => ({
  ...{ name, rd: `65000:${number}`, targets: [`65000:${number}`] },
  interfaces: [`pe1:${port}`, `pe2:${port}`],
});

const planAt = (port, via = ['p1']) => ({
  devices: ['pe1', 'p1', 'pe2', 'p2'].map((name, at) => ({
    name,
    host: '127.0.0.1',
    port: port + at,
    routerId: `10.0.0.${at + 1}`,
  })),
  links: [
    { ends: ['pe1:2', 'p1:1'], bandwidth: '10G' },
    { ends: ['p1:2', 'pe2:1'], subnet: '10.1.0.2/31' },
    { ends: ['pe1:3', 'p2:1'], metric: 50 },
    { ends: ['p2:2', 'pe2:3'] },
  ],
  hosts: [
    ...[host('h1', 'pe1:9', H1), host('h2', 'pe2:9', H2)],
    ...[host('wire1', 'pe1:8', '192.0.2.1'), host('wire2', 'pe2:8', '192.0.2.2')],
    ...[host('blue1', 'pe1:7', '10.7.1.2'), host('blue2', 'pe2:7', '10.7.2.2')],
    ...[host('red1', 'pe1:6', '10.7.1.2'), host('red2', 'pe2:6', '10.7.2.2')],
  ],
  lsps: [
    { name: 'east', from: 'pe1', to: 'pe2', prefixes: ['203.0.113.0/24'], bandwidth: '100M', via },
    { name: 'west', from: 'pe2', to: 'pe1', prefixes: ['198.51.100.0/24'], via },
  ],
  pseudowires: [{ name: 'acme', id: 100, ends: ['pe1:8', 'pe2:8'] }],
  vrfs: [vrf('blue', 1, 7), vrf('red', 2, 6)],
});

const namespaces = () => execFileSync(findCommand('ip'), ['netns', 'list'], { encoding: 'utf8' });

/** `lab up --forward` on `plan.json` in `cwd`. */
async function labUp(cwd, ...flags) {
  const lab = spawnLockstep(['lab', 'up', 'plan.json', '--forward', ...flags], { cwd });
  await eventually(() => lab.output.stdout.includes('ready') || lab.child.exitCode !== null);
  assert.equal(lab.child.exitCode, null, lab.output.stderr);
  const stop = (signal = 'SIGTERM') => (lab.child.kill(signal), lab.ended);
  return Object.assign(new LabNodes(join(cwd, '.lockstep')), { stop });
}

const SEND_AND_HASH = `
  const hash = require('crypto').createHash('sha256');
  const [address] = process.argv.slice(1);
  const data = Buffer.alloc(2e6, 'lockstep');
  if (address) require('net').connect(5001, address).end(data).pipe(process.stdout);
  else require('net').createServer({ allowHalfOpen: true }, (socket) => {
    socket.on('data', (part) => hash.update(part)).on('end', () => {
      socket.end(hash.digest().equals(require('crypto').createHash('sha256').update(data).digest()) ? 'whole' : 'damaged');
    });
  }).listen(5001, () => console.log('listening'));`;

describe('a plan in a lab that forwards', needsForwarding('snmpwalk'), () => {
  const cwd = temporaryFolder();
  const save = (plan) => writeFileSync(join(cwd, 'plan.json'), JSON.stringify(plan));
  let port, snmpPort, lab, firstRun;

  async function command(...words) {
    const { status, stdout, stderr } = await lockstep([...words, '--json'], { cwd });
    assert.equal(status, 0, stdout + stderr);
    return JSON.parse(stdout);
  }

  before(async () => {
    [port, snmpPort] = [await freePort(4), await freePort(4)];
    save(planAt(port));
    writeFileSync(
      join(cwd, 'snmp.json'),
      JSON.stringify({ snmp: { port: snmpPort, communities: [COMMUNITY] } }),
    );
    lab = await labUp(cwd, '--config', 'snmp.json');
  });
  after(() => lab?.stop());

  test('nothing passes before the commit, or after an abort', async () => {
    assert.ok(await lab.isCutOff('h1', H2));
    const flows = await Promise.all(['pe1', 'p1'].map((name) => lab.flows(name)));
    const locked = await connectTo({ host: '127.0.0.1', port: port + 2 });
    await locked.lock('running');
    assert.notEqual((await lockstep(['apply', 'plan.json'], { cwd })).status, 0);
    await locked.close();
    assert.deepEqual(await Promise.all(['pe1', 'p1'].map((name) => lab.flows(name))), flows);
    assert.ok(await lab.isCutOff('h1', H2));
  });

  test('once it is applied, a ping crosses with the labels that trace reports', async () => {
    firstRun = (await command('apply', 'plan.json')).run;
    await lab.reaches('h1', H2);
    const [{ hops }] = (await command('trace', 'plan.json', 'east')).services;
    const labelled = hops.filter(({ outLabels }) => outLabels.length > 0);
    assert.equal(labelled.length, 2);
    const captures = await Promise.all(
      labelled.map((hop) => lab.capture(hop.device, `eth${hop.outInterface}`, 'mpls')),
    );
    const { status, stdout } = await lockstep(['lab', 'exec', 'h1', '--', 'ping', '-c', '1', H2], {
      cwd,
    });
    assert.deepEqual([status, /ttl=(\d+)/.exec(stdout)?.[1]], [0, '61']);
    for (const [at, captured] of captures.entries())
      assert.deepEqual(labelsIn((await captured())[0]), labelled[at].outLabels);
  });

  test('TCP goes through whole, over the LSP and over the pseudowire', async () => {
    for (const [from, to, address] of [
      ['h1', 'h2', H2],
      ['wire1', 'wire2', '192.0.2.2'],
    ]) {
      const server = lab.spawn(to, process.execPath, '-e', SEND_AND_HASH);
      await eventually(() => server.text.includes('listening'));
      const { text } = await lab.run(from, process.execPath, '-e', SEND_AND_HASH, address);
      server.child.kill();
      assert.equal(text, 'whole');
    }
  });

  test('two VRFs with the same addresses stay apart, and apart from the global table', async () => {
    const received = async (name) =>
      (await lab.run(name, 'cat', '/sys/class/net/eth0/statistics/rx_packets')).text;
    for (const [own, other] of [
      ['blue', 'red'],
      ['red', 'blue'],
    ]) {
      const counts = () => Promise.all([`${other}1`, `${other}2`, 'h1', 'h2'].map(received));
      const atFirst = await counts();
      await lab.reaches(`${own}1`, '10.7.2.2');
      assert.ok(await lab.isCutOff(`${own}1`, H2));
      assert.deepEqual(await counts(), atFirst);
    }
    assert.ok(await lab.isCutOff('h2', '10.7.2.2'));
  });

  test("the switch's counters show over NETCONF and SNMP", async () => {
    const client = await connectTo({ host: '127.0.0.1', port: port + 1 });
    const filter = '<MPLS-LSR-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB"/>';
    await eventually(async () =>
      /<mplsInSegmentPerfPackets>\d{4}/.test((await client.get({ filter })).text),
    );
    await client.close();
    const walk = (oid) => snmp('snmpwalk', [...V2C, '-Oqv'], snmpPort + 1, oid);
    await eventually(async () => /^\d{4}/m.test(await walk('1.3.6.1.2.1.10.166.2.1.5.1.2')));
    assert.equal(await walk('1.3.6.1.2.1.2.2.1.8'), '1\n1\n');
  });

  test('moving the LSPs to another path under a ping every 2 ms loses none', async () => {
    // Without a count the pings outlast the change, however long that takes here.
    const ping = lab.spawn('h1', 'ping', '-n', '-i0.002', H2);
    const answered = () =>
      Array.from(ping.text.matchAll(/bytes from.*icmp_seq=(\d+)/g), ([, at]) => Number(at));
    await eventually(() => answered().length > 10);
    const captured = await lab.capture('p2', 'eth2', 'mpls');
    save(planAt(port, ['p2']));
    const { run } = await command('apply', 'plan.json');
    await captured();
    const last = Math.max(1000, answered().at(-1) + 100);
    await eventually(() => answered().at(-1) > last + 100);
    ping.child.kill();
    const seen = new Set(answered());
    assert.deepEqual(
      Array.from({ length: last }, (_, at) => at + 1).filter((at) => !seen.has(at)),
      [],
    );
    await command('undo', run, '--yes');
    save(planAt(port));
    await lab.reaches('h1', H2);
  });

  test('a killed lab goes on forwarding, and its next start clears what it left', async () => {
    const { text } = await lab.run('p1', 'sh', '-c', 'cat $OVS_RUNDIR/ovs-vswitchd.pid');
    await lab.stop('SIGKILL');
    await lab.reaches('h1', H2);
    lab = await labUp(cwd);
    await eventually(() => !existsSync(`/proc/${text.trim()}/exe`));
    await lab.reaches('h1', H2);
  });

  test('after undo nothing passes', async () => {
    await command('undo', firstRun, '--yes');
    await eventually(() => lab.isCutOff('h1', H2));
    assert.ok(await lab.isCutOff('wire1', '192.0.2.2'));
  });

  test('a second lab runs beside it, but not on its data folder', async (t) => {
    const devices = [{ name: 'pe1', host: '127.0.0.1', port: await freePort() }];
    const plan = JSON.stringify({
      devices,
      hosts: [host('h1', 'pe1:9', H1), host('h2', 'pe1:8', H2)],
    });
    const folder = temporaryFolder({ 'plan.json': plan });
    const refused = await lockstep(['lab', 'up', join(folder, 'plan.json'), '--forward'], { cwd });
    assert.match(refused.stderr, /a lab is running on .* already/);
    const second = await labUp(folder);
    t.after(() => second.stop());
    await second.reaches('h1', H2);
    assert.ok(await lab.isCutOff('h1', H2));
    assert.match((await second.run('h1', 'ip', '-br', 'link')).text, /^lo .*\neth0@.*\n$/);
  });

  test('exec passes on the exit status and knows the names, and stopping removes everything', async () => {
    const exec = (...words) => lockstep(['lab', 'exec', ...words], { cwd });
    assert.equal((await exec('pe1', '--', 'sh', '-c', 'exit 7')).status, 7);
    assert.match((await exec('blue', '--', 'true')).stderr, /no host or device "blue"/);
    assert.equal((await lab.stop()).status, 0);
    assert.ok(
      lab.nodes.every(
        ({ namespace, folder = '' }) => !namespaces().includes(namespace) && !existsSync(folder),
      ),
    );
    assert.match((await exec('h1', '--', 'true')).stderr, /no lab that forwards is running/);
  });
});

test('without Open vSwitch, --forward says what is missing in one line', async () => {
  const cwd = temporaryFolder({ 'plan.json': JSON.stringify(planAt(await freePort(4))) });
  const { status, stderr } = await lockstep(['lab', 'up', 'plan.json', '--forward'], {
    cwd,
    env: { PATH: cwd },
  });
  assert.equal(status, 1);
  assert.match(stderr, /^.*--forward needs .*(openvswitch-switch|Linux).*\n$/);
});
