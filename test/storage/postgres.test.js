import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { recover } from '../../dist/network/coordinator/recover.js';
import { openBackend } from '../../dist/storage/open-backend.js';
import { openDecisionLog } from '../../dist/storage/open-decision-log.js';
import { childScript } from '../support/child-script.js';
import { databaseLink } from '../support/database-link.js';
import { eventually } from '../support/eventually.js';
import { freePort } from '../support/free-port.js';
import { needsPostgres, sql, startPostgres } from '../support/postgres.js';
import { manyRows, put, rowsIn } from '../support/store-rows.js';

const HELD_LOCKS = `FROM pg_locks WHERE locktype = 'advisory'
  AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;

async function open(t, store, limits) {
  const backend = await openBackend({ store }, limits);
  const storage = await backend.openStorage(1);
  t.after(() => storage.close().then(() => backend.close()));
  return storage;
}

test('a URL that is wrong or leads nowhere is told without its password', async () => {
  const nowhere = `postgres://ann:hunter2@127.0.0.1:${await freePort()}/lab`;
  for (const [store, message] of [
    ['mysql://ann:hunter2@127.0.0.1/lab', /not a PostgreSQL URL/],
    ['postgres://ann:hunter2@127.0.0.1:port/lab', /not a PostgreSQL URL/],
    [nowhere, /^PostgreSQL at 127.0.0.1:\d+\/lab: connect ECONNREFUSED/],
  ]) {
    const isToldSafely = (error) =>
      message.test(error.message) && !error.message.includes('hunter2');
    await assert.rejects(openBackend({ store }), isToldSafely);
  }
});

describe('PostgreSQL', needsPostgres(), () => {
  let postgres;
  before(async () => (postgres = await startPostgres()));
  after(() => postgres.stop());

  test('servers that start together on an empty database get one owner', async (t) => {
    const url = await postgres.createDatabase();
    const storages = await Promise.all([1, 2, 3].map(() => open(t, url)));
    const stores = await Promise.all(storages.map((storage) => storage.claim('pe1')));
    assert.equal(stores.filter(Boolean).length, 1);
  });

  test('a deposed owner cannot write, even before it knows', async (t) => {
    const url = await postgres.createDatabase();
    const deposed = await (await open(t, url)).claim('pe1');
    await sql(url, 'UPDATE lockstep.devices SET epoch = epoch + 1');
    await assert.rejects(deposed.write([put('a', '1')]), { failure: 'unavailable' });
    assert.match(await deposed.lost, /another server has taken over/);
    assert.deepEqual(await sql(url, 'SELECT * FROM lockstep.rows'), []);
  });

  test('an owner that is cut off steps down, and a standby takes over', async (t) => {
    const url = await postgres.createDatabase();
    const link = await databaseLink(t, url);
    const owner = await (
      await open(t, link.url, { ownershipMs: 4000, connectMs: 4000 })
    ).claim('pe1');
    await owner.write([put('a', '1')]);
    const standby = await open(t, url);
    link.fallSilent();
    const successor = await eventually(() => standby.claim('pe1'));
    assert.equal(await successor.get('running', 'a'), '1');
    assert.match(await owner.lost, /lost contact with PostgreSQL/);
    link.cut();
  });

  test('an owner rides out a crash of the database', async (t) => {
    const url = await postgres.createDatabase();
    const store = await (await open(t, url, { ownershipMs: 200_000 })).claim('pe1');
    await store.write([put('a', '1')]);
    await postgres.stop();
    await assert.rejects(store.write([put('a', '2')]), { failure: 'unavailable' });
    await assert.rejects(store.reserve([put('a', '2')]), { failure: 'unavailable' });
    await postgres.start();
    await eventually(async () => (await sql(url, `SELECT ${HELD_LOCKS}`)).length === 1);
    await store.write([put('b', '3')]);
    assert.deepEqual(await rowsIn(store), new Map(Object.entries({ a: '1', b: '3' })));
    assert.equal(await (await open(t, url)).claim('pe1'), undefined);
  });

  test("a live run's claim outlasts a lost connection", async (t) => {
    const store = await postgres.createDatabase();
    const link = await databaseLink(t, store);
    const logs = await Promise.all([link.url, store].map((it) => openDecisionLog({ store: it })));
    t.after(() => Promise.all(logs.map((log) => log.close())));
    const claim = await logs[0].claim('run');
    const [first] = await sql(store, `SELECT pid ${HELD_LOCKS}`);
    link.cut();
    await eventually(
      async () => (await sql(store, `SELECT pid ${HELD_LOCKS}`))[0].pid !== first.pid,
    );
    assert.equal(await logs[1].claim('run'), undefined);
    await claim.release();
    assert.ok(await logs[1].claim('run'));
  });

  test("the coordinator's log keeps to the limits that it is given", async () => {
    const store = await postgres.createDatabase();
    await recover({ store });
    await sql(
      store,
      `DROP TABLE lockstep.runs; CREATE VIEW lockstep.runs AS SELECT ''::bytea AS id FROM pg_sleep(5)`,
    );
    await assert.rejects(recover({ store, postgresLimits: { statementMs: 1000 } }), /timeout/);
  });

  test('a process can end while its database is silent', async (t) => {
    const link = await databaseLink(t, await postgres.createDatabase());
    const child = await childScript(
      t,
      `import { openDecisionLog } from './dist/storage/open-decision-log.js';
      const log = await openDecisionLog({ store: '${link.url}' });
      await log.claim('run');
      process.stdin.on('end', () => log.close())`,
    );
    link.fallSilent();
    assert.deepEqual(await child.finish(), [0, null]);
  });

  test('a connection lost before COMMIT writes nothing, and one lost at it is uncertain', async (t) => {
    const link = await databaseLink(t, await postgres.createDatabase());
    const store = await (await open(t, link.url)).claim('pe1');
    link.loseAnswerTo('INSERT INTO lockstep.rows');
    await assert.rejects(store.write(manyRows(6000)), { failure: 'unavailable' });
    assert.equal((await rowsIn(store)).size, 0);
    link.loseAnswerTo('COMMIT\0');
    await assert.rejects(store.write([put('a', '1')]), { failure: 'uncertain' });
    assert.equal(await store.get('running', 'a'), '1');
  });

  test('commits are flushed even where the database is set not to', async (t) => {
    const url = await postgres.createDatabase();
    await sql(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET synchronous_commit = off`);
    const store = await (await open(t, url)).claim('pe1');
    const column = `mode text DEFAULT current_setting('synchronous_commit')`;
    await sql(url, `ALTER TABLE lockstep.rows ADD ${column}`);
    await store.write([put('a', '1')]);
    assert.deepEqual(await sql(url, 'SELECT mode FROM lockstep.rows'), [{ mode: 'on' }]);
  });

  test('commits are flushed after a reload of the settings too', async (t) => {
    const url = await postgres.createDatabase();
    const store = await (await open(t, url, { connections: 1 })).claim('pe1');
    const column = `mode text DEFAULT current_setting('synchronous_commit')`;
    await sql(url, `ALTER TABLE lockstep.rows ADD ${column}`);
    const reloadAfter = (change) =>
      sql(url, change).then(() => sql(url, 'SELECT pg_reload_conf()'));
    await reloadAfter('ALTER SYSTEM SET synchronous_commit = off');
    t.after(() => reloadAfter('ALTER SYSTEM RESET synchronous_commit'));
    await eventually(
      async () => (await sql(url, 'SHOW synchronous_commit'))[0].synchronous_commit === 'off',
    );
    await store.write([put('a', '1')]);
    assert.deepEqual(await sql(url, 'SELECT mode FROM lockstep.rows'), [{ mode: 'on' }]);
  });

  test('a role that may not create a schema uses the one that was made for it', async (t) => {
    const url = await postgres.createDatabase();
    await sql(url, 'CREATE ROLE tenant LOGIN');
    const asTenant = url.replace('lockstep@', 'tenant@');
    await assert.rejects(open(t, asTenant), /permission denied for database/);
    await sql(url, 'CREATE SCHEMA lockstep; GRANT USAGE, CREATE ON SCHEMA lockstep TO tenant');
    const store = await (await open(t, asTenant)).claim('pe1');
    await store.write([put('a', '1')]);
    assert.equal(await store.get('running', 'a'), '1');
  });

  test('a row that changes under its owner is not served, and ends the writing', async (t) => {
    const url = await postgres.createDatabase();
    const store = await (await open(t, url)).claim('pe1');
    await store.write([put('a', '1')]);
    await sql(url, `UPDATE lockstep.rows SET value = '2'`);
    await assert.rejects(store.get('running', 'a'), /is damaged; restore/);
    await assert.rejects(store.write([put('b', '1')]), /is damaged; restore/);
  });

  test('tables of a newer release or of another program are refused', async (t) => {
    const url = await postgres.createDatabase();
    await open(t, url);
    await sql(url, 'UPDATE lockstep.format SET version = 3');
    await assert.rejects(open(t, url), { name: 'InputError', message: /format version 3, and/ });
    await sql(url, 'DROP TABLE lockstep.format');
    await assert.rejects(open(t, url), /was not written by Lockstep/);
  });
});
