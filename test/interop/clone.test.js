import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { connect } from '../../dist/index.js';
import { needs, repoPath } from '../support/needs.js';
import { needsNetconfd, startNetconfd } from '../support/netconfd.js';
import { releaseFolder } from '../support/releases.js';
import { connectTo, lockstep, serve, startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

async function clone({ port, user = 'admin' }, flags = [], out = join(temporaryFolder(), 'twin')) {
  const trust = ['--accept-new-host-keys', '--known-hosts', join(temporaryFolder(), 'hosts')];
  const result = await lockstep([
    'import',
    `ssh://${user}@127.0.0.1:${port}`,
    '--out',
    out,
    ...trust,
    ...flags,
  ]);
  return { ...result, out, read: (name) => readFileSync(join(out, name), 'utf8') };
}

async function twinOf(t, { out, status, stderr }) {
  assert.equal(status, 0, stderr);
  return session(t, await serve(t, ['--config', join(out, 'settings.yaml')]));
}

async function session(t, server) {
  const client = await connectTo(server);
  t.after(() => client.close());
  return client;
}

const dataOf = ({ text }) => text.replace(/^.*?<data/s, '');

function fileOf(name, text) {
  const file = join(temporaryFolder(), name);
  writeFileSync(file, text);
  return file;
}

test('a twin has the configuration and state of its device, in files for their owner alone', async (t) => {
  const example = (name) => repoPath('examples', 'mpls', name);
  const device = await startDevice(t, {
    init: [example('te-tunnel.xml'), example('ldp-entity.xml')],
    state: [example('ldp-session.state.xml')],
  });
  const cloned = await clone(device);
  assert.match(cloned.stdout, /Nothing was left out/);
  const [original, twin] = [await session(t, device), await twinOf(t, cloned)];
  assert.equal(dataOf(await twin.getConfig()), dataOf(await original.getConfig()));
  assert.match((await twin.get({ filter: '<MPLS-LDP-STD-MIB/>' })).text, />operational</);
  // What follows from the configuration must follow later edits too.
  assert.doesNotMatch(cloned.read('state.xml'), /mplsXCOperStatus|netconf-state/);
  for (const name of ['.', ...readdirSync(cloned.out, { recursive: true })]) {
    assert.equal(statSync(join(cloned.out, name)).mode & 0o077, 0, name);
  }
  assert.equal((await clone(device, [], cloned.out)).status, 0);
});

test('what breaks the models is reported and left out, and --path supplies what is withheld', async (t) => {
  const module = (strictness) => `module m { namespace urn:m; prefix m; container top {
    list port { key name; leaf name { type string; } ${strictness} } } }`;
  const loose = module(
    'leaf mtu { type uint16; } leaf peer { type string; } leaf extra { type string; }',
  );
  const strict = module(
    'leaf mtu { type uint8; } leaf peer { type leafref { path ../../port/name; } }',
  );
  const ports =
    '<port><name>a</name><mtu>9000</mtu><peer>b</peer></port><port><name>b</name><mtu>9</mtu><peer>z</peer><extra/></port>';
  const device = await startDevice(t, {
    mpls: false,
    yang: [fileOf('m.yang', loose)],
    init: [fileOf('init.xml', `<top xmlns="urn:m">${ports}</top>`)],
    faults: [{ rpc: 'get-schema', action: 'refuse' }],
  });
  const refused = await clone(device);
  assert.equal(refused.status, 1);
  assert.match(refused.stderr, /gives no schema by get-schema; .*--path/);
  assert.deepEqual(readdirSync(refused.out), []);

  const cloned = await clone(device, ['--path', join(fileOf('m.yang', strict), '..')]);
  const twin = await twinOf(t, cloned);
  assert.match(
    dataOf(await twin.getConfig()),
    /<port><name>a<\/name><peer>b<\/peer><\/port><port><name>b<\/name><mtu>9<\/mtu><\/port>/,
  );
  for (const lost of [/name='a'.*mtu.*9000/, /name='b'.*peer/, /extra/]) {
    assert.match(cloned.read('report.txt'), lost);
    assert.match(cloned.stdout, lost);
  }
});

test("a folder with someone's own files is not written over", async (t) => {
  const out = temporaryFolder();
  mkdirSync(join(out, 'yang'));
  const { status, stderr } = await clone(await startDevice(t), [], out);
  assert.equal(status, 1);
  assert.match(stderr, /yang is there already/);
  assert.ok(!existsSync(join(out, 'settings.yaml')));
});

test('a password in the address is refused, and not repeated', async () => {
  const { status, stderr } = await lockstep([
    'import',
    'ssh://ops:s3cret@127.0.0.1:1',
    '--out',
    'twin',
  ]);
  assert.equal(status, 2);
  assert.doesNotMatch(stderr, /s3cret/);
});

test('netconfd is cloned', needsNetconfd(), async (t) => {
  const module =
    'module m { namespace urn:m; prefix m; revision 2026-01-01; container top { leaf name { type string; } } }';
  const netconfd = await startNetconfd({ modules: [fileOf('m.yang', module)] });
  t.after(netconfd.stop);
  const client = await connect(netconfd);
  await client.editConfig('<top xmlns="urn:m"><name>r1</name></top>', { target: 'candidate' });
  await client.commit();
  await client.close();
  const twin = await twinOf(t, await clone(netconfd, ['--identity', netconfd.identity]));
  assert.match((await twin.getConfig()).text, /<name>r1<\/name>/);
  assert.equal(
    twin.capability('urn:ietf:params:netconf:capability:writable-running:1.0'),
    undefined,
  );
});

test("a maker's release is cloned", needs('shared'), async (t) => {
  const release = releaseFolder('xe-16121');
  const native =
    '<native xmlns="http://cisco.com/ns/yang/Cisco-IOS-XE-native"><hostname>edge</hostname></native>';
  const device = await serve(t, [
    '--memory',
    '--yang',
    release,
    '--like',
    join(release, 'capability-csr1k.xml'),
    '--init',
    fileOf('init.xml', native),
  ]);
  const [original, twin] = [await session(t, device), await twinOf(t, await clone(device))];
  assert.equal(dataOf(await twin.getConfig()), dataOf(await original.getConfig()));
  const modulesOf = ({ capabilities }) =>
    capabilities
      .filter((uri) => uri.includes('module='))
      .map((uri) => uri.split(/[=,]/).sort().join())
      .sort();
  assert.deepEqual(modulesOf(twin), modulesOf(original));
});
