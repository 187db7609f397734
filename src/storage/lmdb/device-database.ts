import { join } from 'node:path';
import type { Database } from 'lmdb';
import { BINARY, type LmdbFile } from './open-file.js';

type Rows = Database<Buffer, Buffer>;

export const storeFile = (folder: string): string => join(folder, 'store.mdb');

const optionsFor = (device: string, create: boolean) => ({
  ...BINARY,
  name: `device:${device}`,
  create,
});

export function findDatabase(file: LmdbFile, device: string): Rows | undefined {
  return file.openDB(optionsFor(device, false));
}

export function createDatabase(file: LmdbFile, device: string): Rows {
  return file.openDB(optionsFor(device, true));
}
