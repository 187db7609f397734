import { existsSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { open, type RootDatabase } from 'lmdb';
import { InputError } from '../../base/text/input-error.js';
import { checkFormatVersion, FORMAT_VERSION } from '../format/format-version.js';
import { createPrivateFile, OWNER_ONLY } from '../private-files.js';
import { checkFile, damageBehind, PAGE_BYTES } from './check-file.js';

export type LmdbFile = RootDatabase<string, string>;

/** Plain UTF-8. lmdb's own form for string keys does not keep NULs, and buffers are slow. */
export const TEXT_ROWS = {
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

const FORMAT_KEY = 'lockstep-format';
const LOCK_FILE_BYTES = 2 * PAGE_BYTES;
const READER_SLOTS = 100;
const NEW_FILE_BYTES = 4 * PAGE_BYTES;

interface FileOptions {
  readonly readOnly?: boolean;
  /** How many named databases will be opened. */
  readonly maxDbs?: number;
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

function formatOf(root: LmdbFile, file: string): string | undefined {
  try {
    return root.get(FORMAT_KEY);
  } catch (error) {
    const damage = damageBehind(error, file);
    if (damage) throw new InputError(damage);
    // LMDB locks a reader by its process id. lmdb waits 10 s for that lock, then reads without one.
    if (!(error instanceof TypeError)) throw error;
    throw new InputError(
      `${file} is in use by another process with the id ${process.pid}, as in another container; stop it, or choose another folder with --data`,
    );
  }
}

/** Opens an LMDB file of Lockstep's, which is created if it is missing. Refuses any other. */
export async function openFile(file: string, options?: FileOptions): Promise<LmdbFile> {
  // It gets its name only once it is whole, so an empty or unmarked file is never a new one.
  if (!existsSync(file)) await createPrivateFile(file, writeNewFile);
  checkFile(file);
  const root = await map(file, options);
  try {
    checkFormatVersion(formatOf(root, file), file);
    return root;
  } catch (error) {
    await root.close();
    throw error;
  }
}
