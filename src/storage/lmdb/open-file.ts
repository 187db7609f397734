import { closeSync, existsSync, openSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { open, type Database, type RootDatabase } from 'lmdb';
import { InputError } from '../../base/index.js';
import { FORMAT_VERSION } from '../format/format-version.js';
import { createPrivateFile, OWNER_ONLY } from '../private-files.js';
import { FileCheck } from './check/file-check.js';
import { PAGE_BYTES, readHeaders } from './check/header.js';
import { FORMAT_KEY } from './layout.js';

export type LmdbFile = RootDatabase<string, string>;

/** Plain UTF-8. lmdb's own form for string keys does not keep NULs, and buffers are slow. */
const TEXT_ROWS = {
  encoding: 'string',
  keyEncoder: {
    writeKey(key: string, target: Buffer, start: number): number {
      // On a RangeError, lmdb tries again with a new buffer.
      if (start + 3 * key.length > target.length) throw new RangeError('the key may not fit');
      return start + target.write(key, start);
    },
    readKey: (source: Buffer, start: number, end: number) => source.toString('utf8', start, end),
  },
} as const;

const LOCK_FILE_BYTES = 2 * PAGE_BYTES;
const READER_SLOTS = 100;
const NEW_FILE_BYTES = 4 * PAGE_BYTES;
/**
 * It takes only addresses. lmdb maps a file anew each time it outgrows its map, and keeps the old
 * maps, so that a page would count several times in the resident memory.
 */
const LARGE_MAP = { mapSize: 2 ** 32 };

interface FileOptions {
  readonly readOnly?: boolean;
  /** How many named databases will be opened. */
  readonly maxDbs?: number;
  readonly mapSize?: number;
}

async function map(file: string, options: FileOptions = {}): Promise<LmdbFile> {
  // LMDB would leave its lock file sparse, and a store into a hole on a full disk raises SIGBUS.
  const lockFile = `${file}-lock`;
  if (!existsSync(lockFile)) await createPrivateFile(lockFile, Buffer.alloc(LOCK_FILE_BYTES));
  const settings = {
    ...TEXT_ROWS,
    ...options,
    noSubdir: true,
    pageSize: PAGE_BYTES,
    maxReaders: READER_SLOTS,
    permissionsMode: OWNER_ONLY,
    // With lmdb's default, a write's promise resolves when it is visible but not yet flushed.
    overlappingSync: false,
    // With the default, a failed commit also rejects a promise that nobody holds.
    eventTurnBatching: false,
  };
  return open(file, settings);
}

async function writeNewFile(file: string): Promise<void> {
  try {
    // lmdb does not survive a failure to open, so a full disk has to show before it tries.
    await writeFile(file, Buffer.alloc(NEW_FILE_BYTES + LOCK_FILE_BYTES), { mode: OWNER_ONLY });
    await writeFile(file, '');
    const root = await map(file);
    root.putSync(FORMAT_KEY, String(FORMAT_VERSION));
    await root.close();
  } finally {
    await rm(`${file}-lock`, { force: true });
  }
}

/** Refuses a file that LMDB could not safely map. It may be written meanwhile. */
export function checkHeaders(file: string): void {
  const descriptor = openSync(file, 'r');
  try {
    readHeaders(descriptor, file);
  } finally {
    closeSync(descriptor);
  }
}

/** Runs `use` while a read transaction keeps every process from reusing the present pages. */
async function whileReading<T>(root: LmdbFile, file: string, use: () => Promise<T>): Promise<T> {
  let reading;
  try {
    reading = root.useReadTransaction();
  } catch (error) {
    // LMDB locks a reader by its process id. lmdb waits 10 s for that lock, then reads without one.
    if (!(error instanceof TypeError)) throw error;
    throw new InputError(
      `${file} is in use by another process with the id ${process.pid}, as in another container; stop it, or choose another folder with --data`,
    );
  }
  try {
    return await use();
  } finally {
    reading.done();
  }
}

/** A file gets its name only once it is whole, so an empty or unmarked file is never a new one. */
async function createIfMissing(file: string): Promise<void> {
  if (!existsSync(file)) await createPrivateFile(file, writeNewFile);
}

async function closingOnFailure(root: LmdbFile, check: () => Promise<unknown>): Promise<LmdbFile> {
  try {
    await check();
    return root;
  } catch (error) {
    await root.close();
    throw error;
  }
}

/**
 * Opens an LMDB file of Lockstep's that no other process writes, and creates it if it is missing.
 * All of it is checked first. `newTrees` is how many trees may be added to it.
 */
export async function openFile(file: string, newTrees = 0): Promise<LmdbFile> {
  await createIfMissing(file);
  const { trees } = await FileCheck.during(file, (check) => check.everything());
  const root = await map(file, { maxDbs: trees.length + newTrees, ...(newTrees > 0 && LARGE_MAP) });
  return closingOnFailure(root, () => whileReading(root, file, () => Promise.resolve()));
}

/** As `openFile`, for a file with only a main tree, which other processes may be writing. */
export async function openSharedFile(file: string): Promise<LmdbFile> {
  await createIfMissing(file);
  checkHeaders(file);
  const root = await map(file);
  const checkAll = () => FileCheck.during(file, (check) => check.everything());
  return closingOnFailure(root, () => whileReading(root, file, checkAll));
}

/** Lets `use` read a file as of one moment, while its owner may be writing it. */
export async function inspectFile<T>(file: string, use: (check: FileCheck) => Promise<T>) {
  checkHeaders(file);
  const root = await map(file, { readOnly: true });
  try {
    return await whileReading(root, file, () => FileCheck.during(file, use));
  } finally {
    await root.close();
  }
}

export function findTree(file: LmdbFile, name: string): Database<string, string> | undefined {
  const options = { ...TEXT_ROWS, name, create: false };
  return file.openDB(options);
}

export function createTree(file: LmdbFile, name: string): Database<string, string> {
  return file.openDB({ ...TEXT_ROWS, name });
}
