// Every release must open what the first one stored. Never make test/fixtures/format-1 again: a
// new format gets a new folder. docs/data-format.md tells what this one holds.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { openDecisionLog } from '../../dist/storage/open-decision-log.js';
import { repoPath } from '../support/needs.js';
import { needsPostgres, sql, startPostgres } from '../support/postgres.js';
import { lockstep, startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const fixture = (name) => repoPath('test', 'fixtures', 'format-1', name);
const SETTINGS = {
  mpls: false,
  yang: [fixture('depot.yang')],
  devices: 2,
  limits: { datastore: { outcomeRetentionMs: Number.MAX_SAFE_INTEGER } },
};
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

async function assertOpens(t, place) {
  const server = await startDevice(t, { ...SETTINGS, ...place });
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
  await server.close();
}

test('a data folder, with a prepared transaction and the decision to commit it', async (t) => {
  const data = temporaryFolder();
  cpSync(fixture('data'), data, { recursive: true });
  for (const name of ['store.mdb', 'coordinator/log.mdb']) {
    writeFileSync(join(data, name), gunzipSync(readFileSync(join(data, `${name}.gz`))));
  }
  await assertOpens(t, { data });
});

test('the same in PostgreSQL', needsPostgres(), async (t) => {
  const postgres = await startPostgres();
  t.after(() => postgres.stop());
  const store = await postgres.createDatabase();
  await sql(store, readFileSync(fixture('postgres.sql'), 'utf8'));
  await assertOpens(t, { store });
});

test('a backup', async (t) => {
  const data = temporaryFolder();
  const restored = await lockstep(['restore', fixture('device-1.backup'), '--data', data]);
  assert.equal(restored.status, 0, restored.stderr);
  const client = await (await startDevice(t, { ...SETTINGS, data })).connect();
  await assertCommittedPast(client);
  await assertRollsBack(client);
});
