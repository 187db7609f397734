import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import fc from 'fast-check';
import { LmdbStorage } from '../../dist/storage/lmdb/lmdb-storage.js';
import { openDecisionLog } from '../../dist/storage/open-decision-log.js';
import { needsSmallDisk, smallDisk } from '../support/small-disk.js';
import { exhaust, manyRows, put, rowsIn } from '../support/store-rows.js';

const FULL = { name: 'StoreError', failure: 'full', message: /the disk is full; free/ };

async function open(t, disk) {
  const storage = await LmdbStorage.open(join(disk.folder, 'data'), 2);
  let closing;
  const close = () => (closing ??= storage.close());
  t.after(close);
  return { storage, close, pe1: await storage.claim('pe1'), pe2: await storage.claim('pe2') };
}

describe('on a full disk', needsSmallDisk(), () => {
  test('a reserved write succeeds, whatever was written meanwhile, and lasts', async (t) => {
    const disk = await smallDisk(t, '8m');
    const { pe1, pe2, close } = await open(t, disk);
    const writes = manyRows(3000);
    const reservations = [await pe1.reserve(writes), await pe2.reserve(writes)];
    disk.fill();
    await exhaust(pe1);
    await exhaust(pe2);
    const [first, unreserved, second] = await Promise.allSettled([
      pe1.write([...writes, put('outcome', 'o'.repeat(300), 'outcomes')], reservations[0]),
      pe1.write(manyRows(3000, 'x'.repeat(500), 'other')),
      pe2.write(writes, reservations[1]),
    ]);
    assert.deepEqual(
      [first.reason, unreserved.reason.failure, second.reason],
      [undefined, 'full', undefined],
    );
    await close();
    disk.fill();
    const again = await open(t, disk);
    assert.equal((await rowsIn(again.pe1)).size, 3000);
    assert.equal((await rowsIn(again.pe2)).size, 3000);
  });

  test('a reservation can be made again after a restart, before others write', async (t) => {
    const disk = await smallDisk(t, '4m');
    const first = await open(t, disk);
    const writes = manyRows(2000);
    await first.pe2.reserve(writes);
    await first.pe2.write([put('change-42', 'patch'.repeat(5000), 'prepared')]);
    disk.fill();
    await exhaust(first.pe2);
    await first.close();
    disk.fill();

    const { storage, pe1, pe2 } = await open(t, disk);
    const reservation = await storage.recovering(async () => {
      await exhaust(pe1);
      return pe2.reserve([...writes, put('a little', 'more')]);
    });
    await exhaust(pe1);
    await pe2.write(writes, reservation);
    assert.equal((await rowsIn(pe2)).size, 2000);
  });

  test('reserving and writing are refused, reads go on, and all is well once there is room', async (t) => {
    const disk = await smallDisk(t, '4m');
    const { pe1 } = await open(t, disk);
    await pe1.write([put('a', '1')]);
    disk.fill();
    await assert.rejects(pe1.reserve(manyRows(2000)), FULL);
    await assert.rejects(pe1.write([put('a', '2'), ...manyRows(2000)]), FULL);
    assert.deepEqual([...(await rowsIn(pe1))], [['a', '1']]);
    disk.empty();
    await pe1.write(manyRows(2000), await pe1.reserve(manyRows(2000)));
    assert.equal((await rowsIn(pe1)).size, 2001);
  });

  test('a released reservation is free for others', async (t) => {
    const disk = await smallDisk(t, '4m');
    const { pe1, pe2 } = await open(t, disk);
    const reservation = await pe1.reserve(manyRows(3000));
    disk.fill();
    await assert.rejects(pe2.write(manyRows(2000)), FULL);
    reservation.release();
    await pe2.write(manyRows(2000));
  });

  // The filler stays in the store, so each dozen of writes needs a disk of its own.
  for (let seed = 2; seed < (process.env.LOCKSTEP_SOAK ? 10 : 3); seed++) {
    test(`a reservation is enough for writes of any shape, seed ${seed}`, async (t) => {
      const disk = await smallDisk(t, '96m');
      const { pe1 } = await open(t, disk);
      const shape = fc.record({
        rows: fc.integer({ min: 1, max: 400 }),
        stride: fc.integer({ min: 1, max: 997 }),
        keyLength: fc.constantFrom(4, 100, 250, 300),
        valueLength: fc.constantFrom(undefined, 0, 100, 1000, 1400, 1950, 2100, 4100),
      });
      const fits = fc.asyncProperty(shape, async ({ rows, stride, keyLength, valueLength }) => {
        const value = valueLength === undefined ? undefined : 'v'.repeat(valueLength);
        const keyOf = (index) => String((index * stride) % 1000).padStart(keyLength, '€');
        const writes = Array.from({ length: rows }, (_, index) => put(keyOf(index), value));
        const before = await pe1.reserve(writes);
        disk.fill();
        await exhaust(pe1);
        await pe1.write(writes, before);
        disk.empty();
      });
      await fc.assert(fits, { seed, numRuns: 12, endOnFailure: true });
    });
  }

  test('a run that is in the log can still be claimed, decided and finished', async (t) => {
    const disk = await smallDisk(t, '2m');
    const first = await openDecisionLog({ data: disk.folder });
    await first.claim('run');
    await first.write('run', 'r'.repeat(100_000));
    disk.fill();
    assert.equal(await first.decide('run', 'commit'), 'commit');
    await first.close();
    const log = await openDecisionLog({ data: disk.folder });
    t.after(() => log.close());
    const claim = await log.claim('run');
    await log.finish('run');
    await claim.release();
    await assert.rejects(log.write('next', 'r'), FULL);
    assert.deepEqual(await log.unfinished(), []);
  });

  test('a new store or log is refused, and can be made later', async (t) => {
    const disk = await smallDisk(t, '1m');
    disk.fill();
    await assert.rejects(open(t, disk), { code: 'ENOSPC' });
    disk.empty();
    await open(t, disk);
    const log = await openDecisionLog({ data: disk.folder });
    t.after(() => log.close());
    disk.fill();
    await assert.rejects(log.write('run', 'r'.repeat(500_000)), FULL);
    assert.deepEqual(await log.unfinished(), []);
  });
});
