// From format version 1 to 2. robustness/format-1.test.js reads what the upgrade keeps.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import pg from 'pg';
import { tryLock } from '../../dist/storage/lmdb/process-lock.js';
import { openBackend } from '../../dist/storage/open-backend.js';
import { openDecisionLog } from '../../dist/storage/open-decision-log.js';
import { deviceLock, lockId } from '../../dist/storage/postgres/connection/lock-session.js';
import { childScript } from '../support/child-script.js';
import { databaseLink } from '../support/database-link.js';
import { eventually } from '../support/eventually.js';
import { fixtureDatabase, fixtureFolder, fixturePath } from '../support/format-fixtures.js';
import { needsPostgres } from '../support/postgres.js';
import { launchServe, startDevice } from '../support/server.js';

const MODELS = { mpls: false, yang: [fixturePath(1, 'depot.yang')] };

/** The format version of every part, and the rows of a device. */
async function stateOf(place) {
  const [backend, rows] = [await openBackend(place), []];
  try {
    await backend.readSnapshot('device-2', async (batch) => rows.push(...batch));
    const versions = (await backend.verify()).map(({ version, damage }) => damage ?? version);
    return { versions: versions.join(' '), rows: new Set(rows) };
  } finally {
    await backend.close();
  }
}

test('a crash half way leaves version 1, and the next start upgrades every device', async (t) => {
  const data = fixtureFolder(1);
  const before = await stateOf({ data });
  assert.equal(before.versions, '1 1 1');
  const crash = `import { Table } from './dist/storage/lmdb/table.js';
    import { LmdbStorage } from './dist/storage/lmdb/lmdb-storage.js';
    const { addChecksums } = Table.prototype;
    Table.prototype.addChecksums = function () {
      addChecksums.call(this);
      process.kill(process.pid, 'SIGKILL');
    };
    await (await LmdbStorage.open(${JSON.stringify(data)}, 1)).recovering(async () => {})`;
  await assert.rejects(childScript(t, crash), /the script failed/);
  assert.deepEqual(await stateOf({ data }), before);

  await (await startDevice(t, { ...MODELS, data })).close();
  await (await openDecisionLog({ data })).close();
  assert.deepEqual(await stateOf({ data }), { ...before, versions: '2 2 2' });
});

test('a start that is refused leaves a store that the earlier release opens', async (t) => {
  const data = fixtureFolder(1);
  const before = readFileSync(join(data, 'store.mdb'));
  assert.equal((await launchServe(t, ['--no-mpls', '--data', data]).ended).status, 1);
  assert.ok(readFileSync(join(data, 'store.mdb')).equals(before));
});

test('a lost page of version 1 is refused, not sealed with checksums', async (t) => {
  const file = join(fixtureFolder(1), 'store.mdb');
  const bytes = readFileSync(file);
  for (let start = 0; start < bytes.length; start += 512) {
    if (bytes.subarray(start, start + 512).includes('"running"')) bytes.fill(0, start, start + 512);
  }
  writeFileSync(file, bytes);
  await assert.rejects(startDevice(t, { ...MODELS, data: join(file, '..') }), /is damaged; move/);
  assert.ok(readFileSync(file).equals(bytes));
});

test('a log is not upgraded under a coordinator that is using it', async () => {
  const data = fixtureFolder(1);
  const seat = await tryLock(join(data, 'coordinator', 'seat-1.mdb'));
  await assert.rejects(openDecisionLog({ data }), /an earlier release of Lockstep is using/);
  await seat.unlock();
  await (await openDecisionLog({ data })).close();
});

describe('PostgreSQL', needsPostgres(), () => {
  test('waits for the earlier release, survives a lost connection, and then shuts it out', async (t) => {
    const store = await fixtureDatabase(t, 1);
    const before = await stateOf({ store });
    assert.equal(before.versions, '1 1 1 1');
    const earlier = new pg.Client(store).on('error', () => {});
    await earlier.connect();
    await earlier.query('SELECT pg_advisory_lock($1)', [lockId(deviceLock('device-1'))]);
    await assert.rejects(openDecisionLog({ store }), /an earlier release of Lockstep is using/);
    await earlier.query('SELECT pg_advisory_unlock_all()');

    const link = await databaseLink(t, store);
    link.loseAnswerTo('CREATE TABLE lockstep.digests');
    await assert.rejects(openDecisionLog({ store: link.url }), { failure: 'unavailable' });
    assert.deepEqual(await stateOf({ store }), before);

    await (await eventually(() => openDecisionLog({ store }))).close();
    assert.deepEqual(await stateOf({ store }), { ...before, versions: '2 2 2 2' });
    const earlierClaim = `INSERT INTO lockstep.devices (name, epoch) VALUES ('device-1', 1)
      ON CONFLICT (name) DO UPDATE SET epoch = 99`;
    await assert.rejects(earlier.query(earlierClaim), /not-null/);
    await earlier.end();
  });
});
