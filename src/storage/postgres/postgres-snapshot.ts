import { InputError } from '../../base/text/input-error.js';
import { quoted } from '../../base/text/printable.js';
import type { SnapshotReader } from '../storage.js';
import { ROWS_PER_BATCH } from '../store.js';
import type { Database } from './database.js';
import { fromBytes } from './query.js';

/** A cursor sees the rows as they were when it was declared. */
const ALL_ROWS = `
  DECLARE snapshot NO SCROLL CURSOR FOR SELECT space, key, value FROM lockstep.rows WHERE device = $1`;

export function readPostgresSnapshot(database: Database, device: string, take: SnapshotReader) {
  return database.transaction(async (query) => {
    const sql = 'SELECT id FROM lockstep.devices WHERE name = $1';
    const [found] = await query<{ id: number }>(sql, [device]);
    if (!found) {
      throw new InputError(`${database.address} holds no device named ${quoted(device)}`);
    }
    await query(ALL_ROWS, [found.id]);
    for (;;) {
      const rows = await query<{ space: string; key: Buffer; value: Buffer }>(
        `FETCH ${ROWS_PER_BATCH} snapshot`,
      );
      if (rows.length === 0) return;
      await take(
        rows.map(({ space, key, value }) => ({
          space,
          key: fromBytes(key),
          value: fromBytes(value),
        })),
      );
    }
  });
}
