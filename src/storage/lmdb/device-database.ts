import { join } from 'node:path';
import type { Database } from 'lmdb';
import { TEXT_ROWS, type LmdbFile } from './open-file.js';

export const storeFile = (folder: string): string => join(folder, 'store.mdb');

const optionsFor = (device: string, create: boolean) => ({
  ...TEXT_ROWS,
  name: `device:${device}`,
  create,
});

export function findDatabase(file: LmdbFile, device: string): Database<string, string> | undefined {
  return file.openDB(optionsFor(device, false));
}

export function createDatabase(file: LmdbFile, device: string): Database<string, string> {
  return file.openDB(optionsFor(device, true));
}
