import { constants } from 'node:os';
import { errorCode, messageOf } from '../../base/index.js';
import { StoreError } from '../store.js';
import type { LmdbFile } from './open-file.js';

/** lmdb rejects a failed commit at once, and tells why through a second promise. */
async function causeOfFailedCommit(error: unknown): Promise<unknown> {
  if (!(error instanceof Error && 'commitError' in error)) return undefined;
  return Promise.resolve(error.commitError).catch((cause: unknown) => cause);
}

/**
 * Runs `change` as one transaction, which is flushed off the event loop before this resolves.
 * Until `change` has settled, reads of the file in this process see what it has written so far.
 */
export async function commit<T>(file: LmdbFile, change: () => T | Promise<T>): Promise<T> {
  try {
    // Only a child transaction is rolled back when its callback throws.
    return await file.childTransaction(change);
  } catch (error) {
    if (error instanceof StoreError) throw error;
    const cause = await causeOfFailedCommit(error);
    if (errorCode(cause ?? error) === constants.errno.ENOSPC) {
      throw new StoreError('full', 'the disk is full; free some space on it', { cause });
    }
    const failure = cause === undefined ? 'unavailable' : 'uncertain';
    throw new StoreError(failure, `the store failed: ${messageOf(cause ?? error)}`, { cause });
  }
}
