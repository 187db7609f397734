import { existsSync } from 'node:fs';
import { InputError } from '../../base/text/input-error.js';
import { quoted } from '../../base/text/printable.js';
import type { SnapshotReader, StoredRow } from '../storage.js';
import { ROWS_PER_BATCH } from '../store.js';
import { damageBehind } from './check-file.js';
import { findDatabase, storeFile } from './device-database.js';
import { openFile } from './open-file.js';
import { decodeStoredRow, EVERY_ROW } from './row-codec.js';

export async function readLmdbSnapshot(folder: string, device: string, take: SnapshotReader) {
  const path = storeFile(folder);
  if (!existsSync(path)) {
    throw new InputError(`there is no store in ${folder}; name the server's folder with --data`);
  }
  const file = await openFile(path, { readOnly: true });
  try {
    const database = findDatabase(file, device);
    if (!database) throw new InputError(`${path} holds no device named ${quoted(device)}`);
    let batch: StoredRow[] = [];
    // One range is one read transaction, however long it takes.
    for (const { key, value } of database.getRange(EVERY_ROW)) {
      if (batch.push(decodeStoredRow(key, value)) < ROWS_PER_BATCH) continue;
      await take(batch);
      batch = [];
    }
    await take(batch);
  } catch (error) {
    const damage = damageBehind(error, path);
    throw damage ? new InputError(damage) : error;
  } finally {
    await file.close();
  }
}
