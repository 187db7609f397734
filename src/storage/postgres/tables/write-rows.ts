import { runPaced, type Paced } from '../../../base/index.js';
import type { Write } from '../../store.js';
import { toBytes, type Query } from '../connection/query.js';
import { ROW_CHECKSUM } from './checksum.js';

const ROWS_PER_STATEMENT = 5000;
const CHARACTERS_PER_STATEMENT = 4_000_000;

/**
 * Changes the rows, and their digest by as much. A key is indexed by its hash, since an index
 * entry has to fit a third of a page.
 */
const CHANGE_ROWS = `
  WITH change AS MATERIALIZED (
    SELECT space, sha256(key) AS key_hash, key, decode(encoded_value, 'base64') AS value
    FROM unnest($2::text[], $3::text[], $4::text[]) AS given (space, encoded_key, encoded_value),
      decode(encoded_key, 'base64') AS key
  ), earlier AS (
    SELECT stored.*, change.value IS NULL AS is_removed FROM change, LATERAL (
      SELECT ctid AS place, checksum FROM lockstep.rows
      WHERE device = $1 AND space = change.space AND key_hash = change.key_hash LIMIT 1
    ) AS stored
  ), removal AS (
    DELETE FROM lockstep.rows WHERE ctid = ANY (ARRAY(SELECT place FROM earlier WHERE is_removed))
  ), written AS (
    INSERT INTO lockstep.rows (device, space, key_hash, key, value, checksum)
    SELECT $1, *, ${ROW_CHECKSUM} FROM change WHERE value IS NOT NULL
    ON CONFLICT (device, space, key_hash)
    DO UPDATE SET key = excluded.key, value = excluded.value, checksum = excluded.checksum
    RETURNING checksum
  )
  UPDATE lockstep.devices SET writes = writes + 1, digest = digest
    + (SELECT coalesce(sum(checksum), 0) FROM written)
    - (SELECT coalesce(sum(checksum), 0) FROM earlier)
  WHERE id = $1 RETURNING writes`;

/** One statement may touch a row only once, so of several writes to a key the last is kept. */
function* inBatches(writes: readonly Write[]): Paced<Write[][]> {
  const batches: Write[][] = [];
  let batch = new Map<string, Write>();
  let characters = 0;
  for (const write of writes) {
    batch.set(`${write.space} ${write.key}`, write);
    characters += write.key.length + (write.value?.length ?? 0);
    if (batch.size < ROWS_PER_STATEMENT && characters < CHARACTERS_PER_STATEMENT) continue;
    batches.push([...batch.values()]);
    [batch, characters] = [new Map<string, Write>(), 0];
    yield;
  }
  return batch.size > 0 ? [...batches, [...batch.values()]] : batches;
}

const base64 = (text: string | undefined) =>
  text === undefined ? null : toBytes(text).toString('base64');

/** Gives the device's count of writes after these, or 0 if there were none. */
export async function writeRows(query: Query, device: number, writes: readonly Write[]) {
  let count = 0;
  for (const batch of await runPaced(inBatches(writes))) {
    const [changed] = await query<{ writes: string }>(CHANGE_ROWS, [
      device,
      batch.map(({ space }) => space),
      batch.map(({ key }) => base64(key)),
      batch.map(({ value }) => base64(value)),
    ]);
    count = Number(changed?.writes);
  }
  return count;
}
