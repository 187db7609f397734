// Node has no flock. LMDB ties each entry of its reader table to a kernel lock of the reader's
// process, so an endless read of a spare file is a lock that ends with its holder, even on kill -9.
import { openFile, type LmdbFile } from './open-file.js';

/** A line of `readerList()` for a read under way: process, thread, transaction. */
const ACTIVE_READER = /^\s*(\d+) \S+ \d+$/m;

export type LockAttempt = { readonly unlock: () => Promise<void> } | { readonly holder: string };

function holderOf(file: LmdbFile): string | undefined {
  file.resetReadTxn();
  file.readerCheck();
  return ACTIVE_READER.exec(file.readerList())?.[1];
}

/** Takes the lock that `path` stands for, or tells the id of the process that has it. */
export async function tryLock(path: string): Promise<LockAttempt> {
  const file = await openFile(path);
  // Only one process is in a write transaction at a time, so two cannot both find it free.
  const endlessRead = file.transactionSync(() => holderOf(file) ?? file.useReadTransaction());
  if (typeof endlessRead === 'string') {
    await file.close();
    return { holder: endlessRead };
  }
  return {
    unlock: () => {
      endlessRead.done();
      return file.close();
    },
  };
}

export async function isLocked(path: string): Promise<boolean> {
  const file = await openFile(path);
  const holder = file.transactionSync(() => holderOf(file));
  await file.close();
  return holder !== undefined;
}
