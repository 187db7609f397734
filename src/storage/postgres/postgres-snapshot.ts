import { InputError, quoted } from '../../base/index.js';
import type { SnapshotReader } from '../storage.js';
import { ROWS_PER_BATCH } from '../store.js';
import { fromBytes } from './connection/query.js';
import { checkDeviceNames, checkDeviceRows } from './tables/check-devices.js';
import type { Tables } from './tables/set-up.js';

const ALL_ROWS = `
  DECLARE snapshot NO SCROLL CURSOR FOR SELECT space, key, value FROM lockstep.rows WHERE device = $1`;

export async function readPostgresSnapshot(tables: Tables, device: string, take: SnapshotReader) {
  const { database } = tables;
  const version = await tables.version();
  const noSuchDevice = new InputError(
    `${database.address} holds no device named ${quoted(device)}; name one with --device (lockstep verify lists them)`,
  );
  if (version === undefined) throw noSuchDevice;
  if (version !== 1) await checkDeviceNames(database);
  await database.snapshot(async (query) => {
    const sql = 'SELECT id, name FROM lockstep.devices WHERE name = $1';
    const [found] = await query<{ id: number; name: string }>(sql, [device]);
    if (!found) throw noSuchDevice;
    if (version !== 1) await checkDeviceRows(database, query, found);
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
