import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { databaseLink } from '../support/database-link.js';
import { eventually } from '../support/eventually.js';
import { note, noteNames, NOTES_FLAGS, NOTES_MODELS, prepareNamed } from '../support/notes.js';
import { needsPostgres, sql, startPostgres } from '../support/postgres.js';
import { launchServe, lockstep, serve, startDevice } from '../support/server.js';

const startNotes = (t, options) => startDevice(t, { ...NOTES_MODELS, ...options });

const SESSION_STARTS = `SELECT FROM lockstep.rows WHERE position('netconf-session-start' IN value) > 0`;

/** The event of a session's start is stored a little later. A fault must not hit that write. */
async function quietSession(server, store) {
  const client = await server.connect();
  await eventually(async () => (await sql(store, SESSION_STARTS)).length > 0);
  return client;
}

describe('servers on PostgreSQL', needsPostgres(), () => {
  let postgres;
  before(async () => (postgres = await startPostgres()));
  after(() => postgres.stop());

  test('a standby finishes what its killed owner had prepared, as the same host', async (t) => {
    const flags = [...NOTES_FLAGS, '--store', await postgres.createDatabase()];
    const env = { LOCKSTEP_PASSWORD: undefined };
    const owner = await serve(t, flags, { env });
    const kept = (name) => readFileSync(join(owner.cwd, '.lockstep', name), 'utf8').trim();
    const login = { password: kept('admin-password'), hostKey: kept('host-key.pub') };
    const standby = launchServe(t, [...flags, '--boot', 'startup'], { env });
    await standby.logs(/standing by/);
    const client = await owner.connect(login);
    await client.editConfig(note('committed'));
    await prepareNamed(client, 'change-42', note('prepared'));
    assert.deepEqual(standby.ports, []);

    await owner.kill();
    const successor = await (await standby.listening()).connect(login);
    assert.deepEqual(await noteNames(successor), ['committed']);
    await assert.rejects(successor.lock(), { tag: 'lock-denied' });
    await successor.commitPrepared('change-42');
    assert.deepEqual(await noteNames(successor), ['committed', 'prepared']);
  });

  test('a standby is healthy but not ready, and takes over after a clean stop', async (t) => {
    const store = await postgres.createDatabase();
    const owner = await startNotes(t, { store });
    const standby = await startNotes(t, { store, devices: 2, http: { port: 0 } });
    const statusOf = async (path) =>
      (await fetch(`http://127.0.0.1:${standby.httpPort}${path}`)).status;
    assert.deepEqual(
      standby.devices.map(({ status }) => status),
      ['standby', 'serving'],
    );
    assert.deepEqual([await statusOf('/health'), await statusOf('/ready')], [200, 503]);
    await lockstep(['user', 'add', 'ann', '--store', store], { input: 'hers' });
    await owner.close();
    await standby.devices[0].ready;
    assert.equal(await statusOf('/ready'), 200);
    await standby.connect({ user: 'ann', password: 'hers' });
  });

  test('while the database is down writes are refused and reads go on', async (t) => {
    const limits = { postgres: { ownershipMs: 200_000 } };
    const store = await postgres.createDatabase();
    const client = await quietSession(await startNotes(t, { store, limits }), store);
    await client.editConfig(note('before'));
    await postgres.stop();
    try {
      await assert.rejects(client.editConfig(note('during')), /nothing was changed: PostgreSQL at/);
      assert.deepEqual(await noteNames(client), ['before']);
    } finally {
      await postgres.start();
    }
    await client.editConfig(note('later'));
    assert.deepEqual(await noteNames(client), ['before', 'later']);
  });

  test('a commit whose outcome is unknown gets no reply, and the device reloads', async (t) => {
    const store = await postgres.createDatabase();
    const link = await databaseLink(t, store);
    const server = await startNotes(t, { store: link.url });
    const client = await quietSession(server, store);
    await client.editConfig(note('certain'));
    link.loseAnswerTo('COMMIT\0');
    await assert.rejects(client.editConfig(note('uncertain')), { reason: 'closed' });
    const names = await eventually(async () => noteNames(await server.connect()));
    assert.deepEqual(names, ['certain', 'uncertain']);
  });

  test('a deposed owner stops serving what it had loaded', async (t) => {
    const store = await postgres.createDatabase();
    const server = await startNotes(t, { store });
    const client = await quietSession(server, store);
    await sql(store, 'UPDATE lockstep.devices SET epoch = epoch + 1');
    await assert.rejects(client.editConfig(note('refused')));
    await eventually(() =>
      server.logged.some(({ message }) => /reloading.*taken over/.test(message)),
    );
    assert.deepEqual(await eventually(async () => noteNames(await server.connect())), []);
  });
});
