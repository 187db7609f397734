import { existsSync } from 'node:fs';
import { InputError, quoted } from '../../base/index.js';
import type { SnapshotReader, StoredRow } from '../storage.js';
import { ROWS_PER_BATCH } from '../store.js';
import { rowsInEffect } from './journal/rows-in-effect.js';
import { storeFile, treeOf } from './layout.js';
import { inspectFile } from './open-file.js';

export const noStoreIn = (folder: string): InputError =>
  new InputError(`there is no store in ${folder}; name the server's folder with --data`);

/** Checks only this device's rows, so that the sound devices of a damaged file can be saved. */
export async function readLmdbSnapshot(folder: string, device: string, take: SnapshotReader) {
  const path = storeFile(folder);
  if (!existsSync(path)) throw noStoreIn(folder);
  await inspectFile(path, async (check) => {
    if (!check.trees.includes(treeOf(device))) {
      throw new InputError(
        `${path} holds no device named ${quoted(device)}; name one with --device (lockstep verify lists them)`,
      );
    }
    const batch: StoredRow[] = [];
    const pages = rowsInEffect(check, treeOf(device), (row) => batch.push(row));
    while (!pages.next().done) if (batch.length >= ROWS_PER_BATCH) await take(batch.splice(0));
    await take(batch);
  });
}
