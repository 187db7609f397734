import { runPaced, type Work } from '../../base/work/work.js';
import type { Write } from '../store.js';
import { toBytes, type Query } from './query.js';

const ROWS_PER_STATEMENT = 5000;
const CHARACTERS_PER_STATEMENT = 4_000_000;

/** A key is indexed by its hash, since an index entry has to fit a third of a page. */
const CHANGE_ROWS = `
  WITH change AS (
    SELECT space, decode(key, 'base64') AS key, decode(value, 'base64') AS value
    FROM unnest($2::text[], $3::text[], $4::text[]) AS given (space, key, value)
  ), removal AS (
    DELETE FROM lockstep.rows WHERE ctid = ANY (ARRAY(
      SELECT (
        SELECT ctid FROM lockstep.rows
        WHERE device = $1 AND space = change.space AND key_hash = sha256(change.key)
      ) FROM change WHERE value IS NULL
    ))
  )
  INSERT INTO lockstep.rows
  SELECT $1, space, sha256(key), key, value FROM change WHERE value IS NOT NULL
  ON CONFLICT (device, space, key_hash) DO UPDATE SET value = excluded.value`;

/** One statement may touch a row only once, so of several writes to a key the last is kept. */
function* inBatches(writes: readonly Write[]): Work<Write[][]> {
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

export async function writeRows(query: Query, device: number, writes: readonly Write[]) {
  for (const batch of await runPaced(inBatches(writes))) {
    await query(CHANGE_ROWS, [
      device,
      batch.map(({ space }) => space),
      batch.map(({ key }) => base64(key)),
      batch.map(({ value }) => base64(value)),
    ]);
  }
}
