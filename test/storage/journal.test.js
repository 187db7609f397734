// A large write to a data folder goes into the device's journal, and from there into its rows.
import assert from 'node:assert/strict';
import { cpSync, statfsSync } from 'node:fs';
import { describe, test } from 'node:test';
import fc from 'fast-check';
import { readLmdbSnapshot } from '../../dist/storage/lmdb/lmdb-snapshot.js';
import { LmdbStorage } from '../../dist/storage/lmdb/lmdb-storage.js';
import { Table } from '../../dist/storage/lmdb/table.js';
import { verifyFolder } from '../../dist/storage/lmdb/verify-folder.js';
import { childScript } from '../support/child-script.js';
import { eventually } from '../support/eventually.js';
import { seeded } from '../support/seeded.js';
import { needsSmallDisk, smallDisk } from '../support/small-disk.js';
import { exhaust, manyRows, put, rowsIn } from '../support/store-rows.js';
import { temporaryFolder } from '../support/temporary-folder.js';

async function open(t, folder) {
  const storage = await LmdbStorage.open(folder, 2);
  const [pe1, pe2] = [await storage.claim('pe1'), await storage.claim('pe2')];
  let closing;
  const close = () =>
    (closing ??= Promise.all([pe1.release(), pe2.release()]).then(() => storage.close()));
  t.after(close);
  return { storage, pe1, pe2, close };
}

function applied(writes, model = new Map()) {
  for (const { key, value } of writes) model[value === undefined ? 'delete' : 'set'](key, value);
  return model;
}

async function backedUp(folder) {
  const rows = [];
  await readLmdbSnapshot(folder, 'pe1', async (batch) => rows.push(...batch));
  assert.equal(applied(rows).size, rows.length, 'a backup has a key twice');
  return applied(rows);
}

const verified = async (folder) => (await verifyFolder(folder))[0];

/** Runs `source` with a store `pe1`, and kills it just before it would end its `nth` transaction. */
function killInTransaction(t, folder, nth, source) {
  const script = `import { Table } from './dist/storage/lmdb/table.js';
    import { LmdbStorage } from './dist/storage/lmdb/lmdb-storage.js';
    import { manyRows, put } from './test/support/store-rows.js';
    const pe1 = await (await LmdbStorage.open(${JSON.stringify(folder)}, 2)).claim('pe1');
    const { apply } = Table.prototype;
    let count = 0;
    Table.prototype.apply = function* (writes) {
      yield* apply.call(this, writes);
      if (++count === ${nth}) process.kill(process.pid, 'SIGKILL');
    };
    ${source};
    await pe1.release()`;
  return assert.rejects(childScript(t, script), /the script failed/);
}

/** It takes three transactions to put this into a journal. */
const largeWrite = () => [...manyRows(900, 'new'.repeat(7000)), put('row 950', undefined)];
const LARGE_WRITE = `(${largeWrite})()`;

test('another device commits between the short transactions of a large write', async (t) => {
  const { pe1, pe2 } = await open(t, temporaryFolder());
  const { apply } = Table.prototype;
  let mostRows = 0;
  t.after(() => (Table.prototype.apply = apply));
  Table.prototype.apply = function (writes) {
    mostRows = Math.max(mostRows, writes.length);
    return apply.call(this, writes);
  };
  const writes = manyRows(40_000);
  for (const slow of [() => pe1.reserve(largeWrite()), () => pe1.write(writes)]) {
    let [isDone, commits] = [false, 0];
    const done = slow().finally(() => (isDone = true));
    for (; !isDone; commits++) await pe2.write([put('a', String(commits))]);
    await done;
    assert.ok(commits >= 2, `only ${commits} commits`);
  }
  await pe1.release();
  assert.ok(mostRows <= 1100, `a transaction had ${mostRows} rows`);
});

test('the journal is folded without a further request', async (t) => {
  const folder = temporaryFolder();
  const { pe1 } = await open(t, folder);
  await pe1.write(manyRows(3000));
  await eventually(async () => (await verified(folder)).version === 2);
  assert.equal((await verified(folder)).rows, 3000);
});

test('reads, backups and restarts agree with a map, whatever the journal holds', async () => {
  const write = fc.record({
    count: fc.constantFrom(0, 1, 20, 900, 1100, 4000),
    stride: fc.integer({ min: 1, max: 50 }),
    value: fc.constantFrom(undefined, '', 'é\n"😀', '\ud800', '\udc00x', '\x01', 'v'.repeat(700)),
  });
  const sessions = fc.array(fc.array(write, { minLength: 2, maxLength: 5 }), { maxLength: 2 });
  const agrees = fc.asyncProperty(sessions, async (rounds) => {
    const [folder, model] = [temporaryFolder(), new Map()];
    for (const round of [...rounds, []]) {
      const { storage, pe1 } = await open({ after() {} }, folder);
      assert.deepEqual(await rowsIn(pe1), model);
      for (const { count, stride, value } of round) {
        const writes = Array.from({ length: count }, (_, n) =>
          put(`${(n * stride) % 3001}`, value),
        );
        await pe1.write(writes);
        applied(writes, model);
        for (const key of ['0', '20', '3000']) {
          assert.equal(await pe1.get('running', key), model.get(key));
          assert.equal(await pe1.get('startup', key), undefined);
        }
      }
      const [rows, saved] = await Promise.all([rowsIn(pe1), backedUp(folder)]);
      assert.deepEqual([rows, saved], [model, model]);
      // Without a release, the journal stays as it is.
      await storage.close();
    }
  });
  await fc.assert(agrees, seeded(8));
});

test('kill -9 leaves all of a large write or none, and the next run tidies up', async (t) => {
  const original = temporaryFolder();
  const first = await open(t, original);
  await first.pe1.write(manyRows(1000, 'old'));
  await first.close();
  const before = applied(manyRows(1000, 'old'));
  const after = applied(largeWrite(), new Map(before));
  // Transaction 3 makes the write take effect, and the later ones fold it.
  for (const nth of [2, 3, 4, 5, 30]) {
    const folder = temporaryFolder();
    cpSync(original, folder, { recursive: true });
    await killInTransaction(t, folder, nth, `await pe1.write(${LARGE_WRITE})`);
    const expected = new Map(nth > 3 ? after : before);
    const finding = (version) => ({ part: 'device pe1', rows: expected.size, version });
    assert.deepEqual(await verified(folder), finding(3));
    assert.deepEqual(await backedUp(folder), expected);

    const { pe1, close } = await open(t, folder);
    assert.deepEqual(await rowsIn(pe1), expected);
    const later = [put('row 899', 'later'), put('row 898', undefined)];
    await pe1.write(later);
    applied(later, expected);
    await close();
    assert.deepEqual(await verified(folder), finding(2));
    assert.deepEqual(await backedUp(folder), expected);
  }
});

test('a store has version 3 for as long as any of its devices has a journal', async (t) => {
  const folder = temporaryFolder();
  await killInTransaction(t, folder, 2, 'await pe1.write(manyRows(3000))');
  const { pe2, close } = await open(t, folder);
  await pe2.write(manyRows(3000));
  await close();
  assert.deepEqual(await verified(folder), { part: 'device pe1', rows: 3000, version: 3 });
});

test('a late read by the former owner does not take a folded journal for damage', async (t) => {
  const folder = temporaryFolder();
  await killInTransaction(t, folder, 2, 'await pe1.write(manyRows(3000))');
  const { storage, pe1, pe2 } = await open(t, folder);
  await pe1.release();
  const next = await storage.claim('pe1');
  await next.write([put('a', '1')]);
  await next.release();
  await assert.rejects(pe1.get('running', 'row 0'), /the device has been stopped/);
  await pe2.write([put('a', '1')]);
  assert.deepEqual(await verified(folder), { part: 'device pe1', rows: 3001, version: 2 });
});

describe('on a small disk', needsSmallDisk(), () => {
  test('a write that cannot fit is refused before it has taken any space', async (t) => {
    const disk = await smallDisk(t, '12m');
    const { pe1 } = await open(t, disk.folder);
    await pe1.write([put('a', '1')]);
    const { bfree } = statfsSync(disk.folder);
    const full = { failure: 'full', message: /free at least \d{4,} KiB/ };
    await assert.rejects(pe1.write(largeWrite()), full);
    await assert.rejects(pe1.reserve(largeWrite()), full);
    assert.equal(statfsSync(disk.folder).bfree, bfree);
    await pe1.write([put('b', '2')]);
    assert.equal((await rowsIn(pe1)).size, 2);
  });

  test('a reservation outlasts a crash in the middle of its write', async (t) => {
    const disk = await smallDisk(t, '48m');
    const reservedWrite = `await pe1.write(${LARGE_WRITE}, await pe1.reserve(${LARGE_WRITE}))`;
    await killInTransaction(t, disk.folder, 3, reservedWrite);
    disk.fill();
    const { storage, pe1, pe2, close } = await open(t, disk.folder);
    const reservation = await storage.recovering(() => pe1.reserve(largeWrite()));
    await exhaust(pe2);
    await pe1.write(largeWrite(), reservation);
    await close();
    assert.deepEqual(await backedUp(disk.folder), applied(largeWrite()));
  });

  test('a reservation for a large write covers a slightly smaller one', async (t) => {
    const disk = await smallDisk(t, '24m');
    const { pe1, pe2 } = await open(t, disk.folder);
    await pe1.write(manyRows(10_000));
    await eventually(async () => (await verified(disk.folder)).version === 2);
    const reservation = await pe1.reserve(manyRows(1100, 'new'));
    disk.fill();
    await exhaust(pe2);
    await pe1.write(manyRows(900, 'new'), reservation);
    assert.equal(await pe1.get('running', 'row 899'), 'new');
  });

  test('folding takes nothing that a stopped device has reserved', async (t) => {
    const disk = await smallDisk(t, '16m');
    const first = await open(t, disk.folder);
    const promised = manyRows(4000, 'p'.repeat(1000));
    await first.pe1.reserve(promised);
    const reservation = await first.pe2.reserve(manyRows(8000));
    disk.fill();
    await first.pe1.release();
    await first.pe2.write(manyRows(8000), reservation);
    // A write this large first folds what it can.
    await assert.rejects(first.pe2.write(manyRows(8000)), { failure: 'full' });
    await first.close();
    disk.fill();

    const { storage, pe1, pe2, close } = await open(t, disk.folder);
    await pe1.write(promised, await storage.recovering(() => pe1.reserve(promised)));
    assert.equal((await rowsIn(pe2)).size, 8000);
    await close();
    assert.deepEqual(await backedUp(disk.folder), applied(promised));
  });
});
