// What the fixture of every format version holds. docs/data-format.md tells more.
import assert from 'node:assert/strict';
import { openDecisionLog } from '../../dist/storage/open-decision-log.js';
import { fixturePath } from '../support/format-fixtures.js';
import { lockstep, startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const settingsOf = (version) => ({
  mpls: false,
  yang: [fixturePath(version, 'depot.yang')],
  devices: 2,
  limits: { datastore: { outcomeRetentionMs: Number.MAX_SAFE_INTEGER } },
});
const WITH_INACTIVE = '<with-inactive xmlns="http://tail-f.com/ns/netconf/inactive/1.0"/>';
const BAY = {
  memo: ['café'],
  hall: ['a/b,c%=€'],
  number: ['7'],
  holds: ['d:fruit'],
  cooled: [''],
  grams: ['18446744073709551615'],
  price: ['1.5'],
  seal: ['AP8='],
  doors: ['front back'],
  beside: ["/d:depot/d:stop[d:name='north']"],
  tag: [`${'long '.repeat(60)}key`, 'x\ty'],
};
const FIRST = { ...BAY, motto: ['first'], gate: [''], name: ['south', 'north'] };
const SECOND = { ...FIRST, motto: ['second'], name: ['west', 'south', 'north'] };
const THIRD = { ...SECOND, motto: ['third'], gate: [], name: [...SECOND.name, 'east'] };

const textsOf = (xml, name) =>
  Array.from(xml.matchAll(`<${name}(?: [^>]*)?(?:/>|>([^<]*))`), ([, text = '']) => text);

async function assertHolds(client, source, expected) {
  const { text } = await client.getConfig({ source });
  const found = Object.keys(expected).map((name) => [name, textsOf(text, name)]);
  assert.deepEqual(Object.fromEntries(found), expected);
}

async function assertCommittedPast(client) {
  await assertHolds(client, 'running', SECOND);
  await assertHolds(client, 'startup', FIRST);
  const all = await client.rpc(
    `<get-config><source><running/></source>${WITH_INACTIVE}</get-config>`,
  );
  assert.match(all.text, /<stop [^>]*inactive="inactive"[^>]*><name>closed</);
  const history = await client.rpc('<get-history xmlns="urn:lockstep:history"/>');
  assert.deepEqual(textsOf(history.text, 'operation'), ['commit-transaction', 'edit-config']);
  await client.commitPrepared('was-committed');
  await assert.rejects(client.abortPrepared('was-committed'), /committed by admin at 2026-/);
  await assert.rejects(client.commitPrepared('was-aborted'), /aborted by admin at 2026-/);
}

async function assertRollsBack(client) {
  await client.rpc('<rollback xmlns="urn:lockstep:history"><commit>1</commit></rollback>');
  await assertHolds(client, 'running', FIRST);
}

async function replayedChanges(client) {
  const targets = [];
  for await (const { event, text } of await client.subscribe({ startTime: new Date(0) })) {
    if (event.name === 'replayComplete') return targets;
    if (event.name === 'netconf-config-change') targets.push(...textsOf(text, 'datastore'));
  }
}

/** The fixture has no host key, and its port may be taken. */
async function pointLoggedRunAt({ port, hostKey }, place) {
  const log = await openDecisionLog(place);
  const [run] = await log.unfinished();
  const record = (await log.read(run))
    .replace(/"port":\d+/, `"port":${port}`)
    .replace(/"hostKey":".*?"/, `"hostKey":"${hostKey}"`);
  await log.write(run, record).finally(() => log.close());
}

/** Reads all that the store holds, and finishes its run. Gives the server. */
export async function assertOpens(t, version, place) {
  const server = await startDevice(t, { ...settingsOf(version), ...place });
  const [client, neighbour] = await Promise.all(server.devices.map((one) => one.connect()));
  await assertCommittedPast(client);
  await assertHolds(neighbour, 'running', { motto: ['confirmed'] });
  const ann = await server.connect({ user: 'ann', password: 'fixture password' });
  assert.deepEqual(await replayedChanges(ann), ['running', 'startup', 'running']);

  await assert.rejects(client.lock(), { tag: 'lock-denied' });
  await pointLoggedRunAt(server, place);
  const [[flag, value]] = Object.entries(place);
  const recovery = await lockstep(['recover', `--${flag}`, value]);
  assert.equal(recovery.status, 0, recovery.stderr);
  await assertHolds(client, 'running', THIRD);
  await assertRollsBack(client);
  return server;
}

export async function assertRestores(t, version) {
  const data = temporaryFolder();
  const restored = await lockstep([
    'restore',
    fixturePath(version, 'device-1.backup'),
    '--data',
    data,
  ]);
  assert.equal(restored.status, 0, restored.stderr);
  const client = await (await startDevice(t, { ...settingsOf(version), data })).connect();
  await assertCommittedPast(client);
  await assertRollsBack(client);
}
