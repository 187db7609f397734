import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { connect, startServer } from '../../dist/index.js';
import { freePort } from '../support/free-port.js';
import { repoPath } from '../support/needs.js';
import { inNotes, note, noteNames, NOTES_MODELS, prepareNamed } from '../support/notes.js';
import { startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const startNotes = (t, options) => startDevice(t, { ...NOTES_MODELS, ...options });

test('with no options a server is private, in memory and on a free port', async () => {
  const before = readdirSync('.');
  const [first, second] = [await startServer(), await startServer({ mpls: false })];
  assert.notEqual(first.password, second.password);
  assert.notEqual(first.hostKey, second.hostKey);
  const { host, port, user, password, hostKey } = first;
  const client = await connect({ host, port, user, password, hostKey });
  assert.ok(client.capabilities.includes('urn:lockstep:transactions?durable=false'));
  assert.ok(client.capabilities.some((uri) => uri.includes('module=MPLS-TE-STD-MIB')));
  await Promise.all([first[Symbol.asyncDispose](), second.close(), second.close()]);
  assert.equal(first.devices[0].status, 'stopped');
  await assert.rejects(first.connect(), { reason: 'unreachable' });
  assert.deepEqual(readdirSync('.'), before);
});

test('mistaken options are refused with their names', async () => {
  for (const [options, message] of [
    [{ prot: 1 }, 'unknown key "prot"; did you mean port?'],
    [{ port: '8300' }, 'port must be a whole number, without quotes'],
    [{ yang: 'a.yang' }, 'yang must be a list; put it in [ ]'],
    [{ memory: true, store: 'postgres://127.0.0.1/lab' }, /exclude each other/],
    [{ devices: [{ name: 'a' }, { name: 'a' }] }, /devices has "a" twice/],
    [{ password: '' }, /the password is empty/],
    [{ mpls: false, port: 65535, devices: 2 }, /ports would run from 65535 past 65535/],
    [{ mpls: false, faults: [{ rpc: 'comit', action: 'drop' }] }, /did you mean commit\?/],
    [{ mpls: false, hideCapabilities: ['candidat'] }, /did you mean candidate\?/],
    [{ mpls: false, features: { 'ietf-netconf': ['url'] } }, /use hideCapabilities/],
  ]) {
    await assert.rejects(startServer(options), { name: 'InputError', message });
  }
});

test('a fleet has consecutive ports, and each device its own data', async (t) => {
  const files = {
    'all.xml': note('all'),
    'p1.xml': note('p1'),
    'state.xml': inNotes('<readers>7</readers>'),
  };
  const [folder, port] = [temporaryFolder(files), await freePort(3)];
  const p1 = { name: 'p1', init: [join(folder, 'p1.xml')], state: [join(folder, 'state.xml')] };
  const devices = [{ name: 'Zürich 1' }, p1, { name: 'pe2' }];
  const server = await startNotes(t, { port, devices, init: [join(folder, 'all.xml')] });
  assert.deepEqual(
    server.devices.map((device) => device.port - port),
    [0, 1, 2],
  );
  const clients = await Promise.all(server.devices.map((device) => device.connect()));
  await clients[2].editConfig(note('mine'));
  const names = await Promise.all(clients.map((client) => noteNames(client)));
  assert.deepEqual(names, [['all'], ['all', 'p1'], ['all', 'mine']]);
  assert.match((await clients[1].get()).text, /<readers>7</);
  assert.doesNotMatch((await clients[0].get()).text, /<readers>/);
});

test('a saved reply to get gives a device its configuration and state, but no sessions', async (t) => {
  const state = [
    join(temporaryFolder({ 'state.xml': inNotes('<readers>7</readers>') }), 'state.xml'),
  ];
  const [original] = (await startNotes(t, { state })).devices;
  const [client] = await Promise.all([original.connect(), original.connect()]);
  await client.editConfig(note('kept'));
  const folder = temporaryFolder({ 'get.xml': (await client.get()).text });
  const saved = [join(folder, 'get.xml')];
  const copy = await (await startNotes(t, { init: saved, state: saved })).devices[0].connect();
  assert.deepEqual(await noteNames(copy), ['kept']);
  const { text } = await copy.get();
  assert.match(text, /<readers>7</);
  assert.equal(text.match(/<session>/g).length, 1);
});

test('a start that fails gives back its ports and its folder, and has written nothing', async (t) => {
  const [port, data] = [await freePort(2), temporaryFolder()];
  const init = [join(temporaryFolder({ 'init.xml': note('first try') }), 'init.xml')];
  const squatter = await startNotes(t, { port: port + 1 });
  const message = /^device-2: cannot listen on .*: the port is already in use/;
  await assert.rejects(startNotes(t, { port, data, init, devices: 2 }), { message });
  await squatter.close();
  const server = await startNotes(t, { port, data, devices: 2 });
  assert.deepEqual(await noteNames(await server.devices[1].connect()), []);
});

test('faults and hidden capabilities change at run time, for one device', async (t) => {
  const server = await startNotes(t, {
    devices: 2,
    faults: [{ rpc: 'lock', action: 'refuse', times: 1 }],
  });
  const [device, other] = server.devices;
  const client = await device.connect();
  await assert.rejects(client.lock(), { tag: 'operation-failed' });
  await client.lock();
  await client.editConfig(note('kept'));
  await assert.rejects(device.setFaults([{ rpc: 'get', action: 'dorp' }]), /did you mean drop/);
  await device.setFaults([{ rpc: 'get', action: 'drop' }]);
  await assert.rejects(client.get(), { reason: 'closed' });

  await assert.rejects(device.hideCapabilities(['nothing']), /no such capability/);
  const { port } = device;
  await device.hideCapabilities(['transactions']);
  const offersTransactions = ({ capabilities }) =>
    capabilities.some((uri) => uri.startsWith('urn:lockstep:transactions'));
  const plain = await device.connect();
  assert.deepEqual(
    [device.port, offersTransactions(plain), await noteNames(plain)],
    [port, false, ['kept']],
  );
  assert.equal(offersTransactions(await other.connect()), true);
});

test('a restart keeps what is committed or named, and boots from startup only once', async (t) => {
  const [device] = (await startNotes(t, { data: temporaryFolder(), boot: 'startup' })).devices;
  const client = await device.connect();
  await client.editConfig(note('committed'));
  await prepareNamed(client, 'change-42', note('prepared'));
  await device.restart();
  const again = await device.connect();
  await again.commitPrepared('change-42');
  assert.deepEqual(await noteNames(again), ['committed', 'prepared']);
});

test('features, limits and plug-ins reach the device', async (t) => {
  const plugin = {
    name: 'censor',
    validate: ({ after, veto }) => after.list('/notes:notes/note').get('bad') && veto('no'),
  };
  const limits = { xml: { maxDepth: 8 }, transport: { sessions: 1 } };
  const server = await startNotes(t, { features: { notes: [] }, limits, plugins: [plugin] });
  const client = await server.connect();
  await assert.rejects(client.editConfig(note('a', '<stars>1</stars>')), {
    tag: 'unknown-element',
  });
  await assert.rejects(client.editConfig(note('bad')), /: no/);
  await assert.rejects(client.editConfig('<a>'.repeat(9) + '</a>'.repeat(9)), { tag: 'too-big' });
  await assert.rejects(server.connect(), { name: 'ConnectionError' });
});

test('health and metrics tell of each device', async (t) => {
  const server = await startNotes(t, { devices: 2, http: { port: 0 } });
  const ask = (path, options) => fetch(`http://127.0.0.1:${server.httpPort}${path}`, options);
  const client = await server.connect();
  await client.editConfig(note('a'));
  await prepareNamed(client, 'change-42', note('b'));
  assert.deepEqual(await (await ask('/health')).json(), { status: 'ok', devices: { serving: 2 } });
  await ask('/metrics');
  const lines = (await (await ask('/metrics')).text()).split('\n');
  for (const line of [
    'lockstep_device_up{device="device-2"} 1',
    'lockstep_commits_total{device="device-1"} 1',
    'lockstep_commits_total{device="device-2"} 0',
    'lockstep_prepared_transactions{device="device-1"} 1',
    'lockstep_sessions{device="device-1"} 1',
    '# TYPE lockstep_rpcs_total counter',
  ]) {
    assert.ok(lines.includes(line), line);
  }
  assert.equal((await ask('/other')).status, 404);
  assert.equal((await ask('/health', { method: 'POST' })).status, 405);
});

test("the manual's examples run", async () => {
  const examples = [
    ...readFileSync(repoPath('docs', 'library.md'), 'utf8').matchAll(/```js\n(.*?)```/gs),
  ];
  assert.equal(examples.length, 2);
  for (const [, source] of examples) {
    await promisify(execFile)(process.execPath, ['--input-type=module', '-e', source], {
      cwd: repoPath(),
    });
  }
});
