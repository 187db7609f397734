// Damage must change nothing that is read, then or after more writes, or else be refused.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { readBackupFile, writeBackupFile } from '../../dist/server/backup/backup-file.js';
import { openBackend } from '../../dist/storage/open-backend.js';
import { openDecisionLog } from '../../dist/storage/open-decision-log.js';
import { needsPostgres, sql, startPostgres } from '../support/postgres.js';
import { seeded } from '../support/seeded.js';
import { put, rowsIn } from '../support/store-rows.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const [SECTOR, PAGE] = [512, 4096];
const DEVICES = ['pe1', 'pe2'];

const number = fc.noBias(fc.nat());
const noise = fc.noBias(fc.uint8Array({ minLength: 64, maxLength: 64 }));

const startOf = (unit, at) => at - (at % unit);
const fill = (unit, filling) => (bytes, how) => {
  const start = startOf(unit, how.at);
  return bytes.fill(filling(how), start, Math.min(start + unit, bytes.length));
};
const copyOver = (unit, bytes, from, start, at) => {
  from.copy(bytes, startOf(unit, at), startOf(unit, start), startOf(unit, start) + unit);
  return bytes;
};

const WAYS = {
  'a flipped bit': (bytes, { at, other }) => bytes.fill(bytes[at] ^ (1 << (other % 8)), at, at + 1),
  'a wrong byte': fill(1, ({ noise }) => noise[0]),
  'a wrong word': fill(8, ({ noise }) => noise),
  'a zeroed sector': fill(SECTOR, () => 0),
  'a sector of noise': fill(SECTOR, ({ noise }) => noise),
  'a zeroed page': fill(PAGE, () => 0),
  'a page of ones': fill(PAGE, () => 0xff),
  'a page in the wrong place': (bytes, { at, other }) =>
    copyOver(PAGE, bytes, bytes, other % bytes.length, at),
  // Without its new header, a commit is as if the machine had crashed just before it.
  'a lost write': (bytes, { at, earlier }) =>
    at < 2 * PAGE || at >= earlier.length ? bytes : copyOver(PAGE, bytes, earlier, at, at),
  'a cut': (bytes, { at }) => bytes.subarray(0, at),
};

/** Few bytes hold a file's structure, so they get more than their share of the damage. */
const PLACES = [
  (at) => at,
  (at) => at,
  (at, other) => startOf(PAGE, at) + (other % 48),
  (at, other) => (at % 2) * PAGE + (other % 168),
];

const fileDamage = fc.record({
  way: fc.noBias(fc.constantFrom(...Object.keys(WAYS), 'a flipped bit', 'a flipped bit')),
  place: fc.noBias(fc.nat(PLACES.length - 1)),
  at: number,
  within: number,
  other: number,
  noise,
});

function damaged(original, { way, place, at, within, ...how }, earlier = original) {
  const used = original.findLastIndex(Boolean) + 1;
  const position = PLACES[place](at % used, within) % used;
  return WAYS[way](Buffer.from(original), { ...how, at: position, earlier });
}

/** Runs `attempt` for each case. It rejects with a refusal, or fails an assertion. */
async function tally(t, cases, count, attempt) {
  const outcomes = { harmless: 0, refused: 0 };
  for (const damage of fc.sample(cases, seeded(count))) {
    try {
      await attempt(damage);
      outcomes.harmless++;
    } catch (error) {
      const isRefusal = /^(?:Input|Store)Error$/.test(error.name) && /damaged/.test(error.message);
      assert.ok(isRefusal, `${JSON.stringify(damage)}: ${error.stack}`);
      outcomes.refused++;
    }
  }
  t.diagnostic(JSON.stringify(outcomes));
  assert.ok(outcomes.refused > count / 4);
}

/** Opens a damaged file. One that is refused must be left as it was. */
async function openDamaged(file, bytes, open) {
  writeFileSync(file, bytes);
  return open().catch((error) => {
    assert.ok(readFileSync(file).equals(bytes), 'the refused file was written to');
    throw error;
  });
}

/** Sets and deletes rows of all sizes, in a pattern of its own for each round. */
const churn = (round, count) =>
  Array.from({ length: count }, (_, index) => {
    const row = (index * 37 + round * 11) % 400;
    const value = `${round} é`.repeat(row % 97 === 0 ? 1500 : 5 + (row % 30));
    return put(`/table/row=${row}`, (row + round) % 7 === 0 ? undefined : value);
  });

async function write(store, model, writes) {
  await store.write(writes);
  for (const { key, value } of writes) model[value === undefined ? 'delete' : 'set'](key, value);
}

async function openStores(place) {
  const backend = await openBackend(place);
  let storage;
  const close = async () => (await storage?.close(), backend.close());
  try {
    storage = await backend.openStorage(DEVICES.length);
    const stores = [];
    for (const name of DEVICES) stores.push(await storage.claim(name));
    return { stores, close, secrets: backend.secrets };
  } catch (error) {
    await close();
    throw error;
  }
}

async function assertHold(stores, models) {
  for (const [index, store] of stores.entries()) {
    assert.deepEqual(await rowsIn(store), models[index]);
    for (const key of ['/table/row=97', '/table/row=200', '/table/row=399']) {
      assert.equal(await store.get('running', key), models[index].get(key));
    }
  }
}

async function fillStores(place, rounds, afterRound = () => {}) {
  const { stores, close } = await openStores(place);
  const models = stores.map(() => new Map());
  for (let round = 0; round < rounds; round++) {
    await write(stores[round % 2], models[round % 2], churn(round, round < 2 ? 400 : 12));
    afterRound(round);
  }
  await close();
  return models;
}

async function assertBackupIsRightOrRefused(place, model) {
  const [backend, saved] = [await openBackend(place), new Map()];
  const save = async (rows) => rows.forEach(({ key, value }) => saved.set(key, value));
  await backend.readSnapshot('pe1', save).then(
    () => assert.deepEqual(saved, model),
    (error) => assert.match(error.message, /damaged/),
  );
  await backend.close();
}

test('a data folder', async (t) => {
  const data = temporaryFolder();
  const file = join(data, 'store.mdb');
  let earlier;
  const stored = await fillStores({ data }, 12, (round) => {
    if (round === 7) earlier = readFileSync(file);
  });
  const original = readFileSync(file);
  await tally(t, fileDamage, 200, async (damage) => {
    const { stores, close } = await openDamaged(
      file,
      damaged(original, damage, earlier),
      async () => {
        await assertBackupIsRightOrRefused({ data }, stored[0]);
        return openStores({ data });
      },
    );
    // Damage that was let through must not show later, even as a refusal.
    await assert
      .doesNotReject(async () => {
        const models = stored.map((model) => new Map(model));
        await assertHold(stores, models);
        for (const index of [0, 1]) await write(stores[index], models[index], churn(20, 150));
        await close();
        const reopened = await openStores({ data });
        await assertHold(reopened.stores, models).finally(reopened.close);
      })
      .catch((error) => assert.fail(error));
  });
});

const RUNS = Array.from({ length: 20 }, (_, index) => `run-${index}`);
const recordOf = (run) => `the record of ${run} `.repeat(20);

async function fillLog(place) {
  const log = await openDecisionLog(place);
  for (const run of RUNS) {
    await log.write(run, recordOf(run));
    await log.decide(run, 'commit');
  }
  await log.keep('journal', 'first', 'kept '.repeat(1000));
  await log.close();
}

async function assertLogHolds(log) {
  assert.deepEqual((await log.unfinished()).sort(), RUNS.toSorted());
  for (const run of RUNS) {
    assert.equal(await log.read(run), recordOf(run));
    assert.equal(await log.decision(run), 'commit');
  }
  assert.deepEqual(await log.allKept('journal'), [['first', 'kept '.repeat(1000)]]);
}

test("the coordinator's log", async (t) => {
  const data = temporaryFolder();
  const file = join(data, 'coordinator', 'log.mdb');
  await fillLog({ data });
  const original = readFileSync(file);
  await tally(t, fileDamage, 40, async (damage) => {
    const log = await openDamaged(file, damaged(original, damage), () => openDecisionLog({ data }));
    assert.equal(await log.decide('another', 'abort'), 'abort');
    await assertLogHolds(log).finally(() => log.close());
  });
});

test('a backup', async (t) => {
  const file = join(temporaryFolder(), 'pe1.backup');
  const rows = churn(1, 100).filter(({ value }) => value !== undefined);
  await writeBackupFile(file, 'pe1', (take) => take(rows));
  const original = readFileSync(file);
  await tally(t, fileDamage, 40, async (damage) => {
    const backup = await openDamaged(file, damaged(original, damage), () => readBackupFile(file));
    assert.deepEqual(backup, { device: 'pe1', rows });
  });
});

const CHANGES = {
  bytea: (column, at) => `set_bit(${column}, ${at} % bit_length(${column}), ${at % 2})`,
  text: (column) => `${column} || 'x'`,
  integer: (column, at) => `${column} + ${1 + (at % 9)}`,
  bigint: (column, at) => `${column} # ${2 ** (at % 40)}`,
  numeric: (column) => `${column} - 1`,
  uuid: () => 'NULL',
};

test('PostgreSQL', needsPostgres(), async (t) => {
  const postgres = await startPostgres();
  t.after(() => postgres.stop());
  const store = await postgres.createDatabase();
  const models = await fillStores({ store }, 4);
  await fillLog({ store });
  const backend = await openBackend({ store });
  await backend.secrets.set('host-key', 'secret').finally(() => backend.close());
  const columns = await sql(
    store,
    `SELECT table_name AS table, column_name AS column, data_type AS type FROM information_schema.columns
    WHERE table_schema = 'lockstep' AND is_identity = 'NO' ORDER BY 1, 2`,
  );
  const tables = [...new Set(columns.map(({ table }) => table))];
  const forEachTable = (statements) => sql(store, tables.map(statements).join(';'));
  await forEachTable((name) => `CREATE TABLE public.${name} AS TABLE lockstep.${name}`);

  const cases = fc.record({ which: number, at: number, loses: fc.noBias(fc.nat(3)) });
  await tally(t, cases, 20, async ({ which, at, loses }) => {
    const { table, column, type } = columns[which % columns.length];
    await forEachTable(
      (name) => `DELETE FROM lockstep.${name};
        INSERT INTO lockstep.${name} OVERRIDING SYSTEM VALUE TABLE public.${name}`,
    );
    const from = `FROM lockstep.${table} AS stored`;
    const oneRow = `ctid = (SELECT ctid ${from} ORDER BY stored OFFSET ${at} % (SELECT count(*) ${from}) LIMIT 1)`;
    const change = `UPDATE lockstep.${table} SET ${column} = ${CHANGES[type](column, at)}`;
    // A change that would give two rows one key is not made.
    await sql(store, `${loses === 0 ? `DELETE ${from}` : change} WHERE ${oneRow}`).catch((error) =>
      assert.equal(error.code, '23505'),
    );

    const { stores, secrets, close } = await openStores({ store });
    assert.equal(await secrets.get('host-key'), 'secret');
    await assertHold(stores, models).finally(close);
    const log = await openDecisionLog({ store });
    await assertLogHolds(log).finally(() => log.close());
  });
});

test('a sound store is never refused, whatever was written to it', async () => {
  const writes = fc.record({ count: fc.nat(600), size: fc.constantFrom(0, 40, 900, 2100, 30_000) });
  const sessions = fc.array(fc.array(writes, { maxLength: 12 }), { minLength: 3, maxLength: 5 });
  const property = fc.asyncProperty(sessions, async (rounds) => {
    const place = { data: temporaryFolder() };
    for (const round of [...rounds, []]) {
      const { stores, close } = await openStores(place);
      for (const [index, { count, size }] of round.entries()) {
        const keys = Array.from({ length: size > 3000 ? count % 40 : count }, (_, n) => n * count);
        const value = size === 0 ? undefined : 'v'.repeat(size);
        await stores[index % 2].write(keys.map((key) => put(`row ${key % 1009}`, value)));
      }
      await close();
    }
  });
  await fc.assert(property, seeded(4));
});
