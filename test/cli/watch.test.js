import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually } from '../support/eventually.js';
import { host, LAB, lab } from '../support/lab.js';
import { lockstep, spawnLockstep, startDevice } from '../support/server.js';

const flagsFor = ({ port }) => ['--port', port, '--known-hosts', 'known', '--accept-new-host-keys'];
const withoutTimes = (text) => text.replace(/^\S+Z /gm, '');

async function labDevice(t, options) {
  const server = await startDevice(t, { ...LAB, ...options });
  const client = await server.connect();
  await client.editConfig(lab(host('a', '<address>x</address>') + host('b')));
  return { server, client };
}

test('watch prints what is there and then each change, until Ctrl-C', async (t) => {
  const { server, client } = await labDevice(t);
  const args = ['watch', '/lab', '--datastore', 'running', ...flagsFor(server)];
  const { child, output, ended } = spawnLockstep(args);
  await eventually(() => output.stdout.includes('contents'));
  await client.editConfig(
    lab(host('a', '<address>y\u009b</address>') + host('c/d', '<port>1</port>')),
  );
  await client.editConfig(lab(`${host('b', '', 'operation="delete"')}<rule><name>r</name></rule>`));
  await eventually(() => output.stdout.includes('insert'));
  child.kill('SIGINT');
  const { status, stdout } = await ended;
  assert.equal(status, 0);
  assert.deepEqual(withoutTimes(stdout).trimEnd().split('\n'), [
    ...['contents', '  lab', '    host a', '      address  x', '    host b'],
    'replace /lab/host[name=a]/address y\\u009b',
    ...['create /lab/host[name=c/d]', '  name  c/d', '  port  1'],
    'delete /lab/host[name=b]',
    ...['insert /lab/rule[name=r] first', '  name  r'],
  ]);
});

test('watch --period --count --json prints a line for each update', async (t) => {
  const { server } = await labDevice(t);
  const flags = ['--period', '0.05', '--count', 2, '--json', ...flagsFor(server)];
  const { status, stdout } = await lockstep(['watch', '/lab/host[name=b]', ...flags]);
  assert.equal(status, 0);
  const contents = { lab: { host: [{ name: 'b', port: '830' }] } };
  const lines = stdout.trimEnd().split('\n');
  assert.deepEqual(
    lines.map((line) => JSON.parse(line).contents),
    [contents, contents],
  );
});

test('watch fails when the device has no YANG-Push, or ends the subscription', async (t) => {
  const bare = await labDevice(t, { hideCapabilities: ['notification'] });
  const refused = await lockstep(['watch', '/lab', ...flagsFor(bare.server)]);
  assert.deepEqual([refused.status, /does not offer YANG-Push/.test(refused.stderr)], [1, true]);
  const { server, client } = await labDevice(t);
  const { output, ended } = spawnLockstep(['watch', '/lab', ...flagsFor(server)]);
  await eventually(() => output.stdout.includes('contents'));
  const namespace = 'urn:ietf:params:xml:ns:yang:ietf-subscribed-notifications';
  await client.rpc(
    `<kill-subscription xmlns="${namespace}"><id>${2 ** 31}</id></kill-subscription>`,
  );
  const { status, stderr } = await ended;
  assert.deepEqual([status, /has ended the subscription/.test(stderr)], [1, true]);
});
