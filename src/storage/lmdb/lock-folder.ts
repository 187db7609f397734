// Node has no flock. LMDB ties each entry of its reader table to a kernel lock of the reader's
// process, so an endless read of a spare file is a lock that ends with its holder, even on kill -9.
import { join } from 'node:path';
import { InputError } from '../../text/input-error.js';
import { openFile } from './open-file.js';

/** A line of `readerList()` for a read under way: process, thread, transaction. */
const ACTIVE_READER = /^\s*(\d+) \S+ \d+$/m;

/** Makes this process the one that writes to `folder`. Resolves with the way to give it up. */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const file = await openFile(join(folder, 'owner.mdb'));
  file.resetReadTxn();
  try {
    // Only one process is in a write transaction at a time, so two cannot both find it free.
    const endlessRead = file.transactionSync(() => {
      file.readerCheck();
      const holder = ACTIVE_READER.exec(file.readerList())?.[1];
      if (holder === undefined) return file.useReadTransaction();
      throw new InputError(
        `the data folder ${folder} is in use by process ${holder}; stop that server, or choose another folder with --data`,
      );
    });
    return () => {
      endlessRead.done();
      return file.close();
    };
  } catch (error) {
    await file.close();
    throw error;
  }
}
