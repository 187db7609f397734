import { quoted } from '../../../base/index.js';
import type { Database } from '../connection/database.js';
import type { Query } from '../connection/query.js';
import { DEVICE_CHECKSUM, ROW_CHECKSUM } from './checksum.js';

/** Steps through the index from one device's rows to the next's, and so reads one row of each. */
const LOST_DEVICES = `
  WITH RECURSIVE used (id) AS (
    SELECT min(device) FROM lockstep.rows
    UNION ALL
    SELECT (SELECT min(device) FROM lockstep.rows WHERE device > used.id) FROM used WHERE id IS NOT NULL
  )
  SELECT id FROM used WHERE id IS NOT NULL AND id NOT IN (SELECT id FROM lockstep.devices)
  UNION ALL
  SELECT id FROM lockstep.devices WHERE checksum IS DISTINCT FROM ${DEVICE_CHECKSUM}`;

const SUMMARY = `
  SELECT found.rows, found.changed, coalesce(found.digest, 0) = device.digest AS whole
  FROM lockstep.devices AS device, LATERAL (
    SELECT count(*) AS rows, sum(checksum) AS digest,
      min(key_hash::text) FILTER (WHERE checksum IS DISTINCT FROM ${ROW_CHECKSUM}) AS changed
    FROM lockstep.rows WHERE rows.device = $1
  ) AS found WHERE id = $1`;

/** A device that has lost its name would otherwise pass for one that was never stored. */
export async function checkDeviceNames(database: Database): Promise<void> {
  const [lost] = await database.read<{ id: number }>(LOST_DEVICES);
  if (lost) throw database.damage(`device ${lost.id} of lockstep.devices has changed or is gone`);
}

/** Refuses a device whose rows are not as they were written, and gives their number. */
export async function checkDeviceRows(
  database: Database,
  query: Query,
  { id, name }: { id: number; name: string },
): Promise<number> {
  // The device's reads go through the index, so the index is what has to find every row.
  await query('SET LOCAL enable_seqscan = off; SET LOCAL jit = off');
  const [found] = await query<{ rows: string; changed: string | null; whole: boolean }>(SUMMARY, [
    id,
  ]);
  if (found?.changed) {
    throw database.damage(
      `the row of ${quoted(name)} with the key_hash ${found.changed} has changed`,
    );
  }
  if (found?.whole) return Number(found.rows);
  throw database.damage(`the rows of ${quoted(name)} are not those that were last written`);
}
