import { basename } from 'node:path';
import { errorCode } from '../../../base/index.js';
import { DamageError } from '../../format/damage.js';
import { isLockFile } from '../layout.js';

/** MDB_PAGE_NOTFOUND, MDB_CORRUPTED, and MDB_BAD_TXN, which later reads get after one of those. */
const DAMAGE_CODES = new Set<unknown>([-30797, -30796, -30782]);

function remedyFor(file: string): string {
  const name = basename(file);
  if (isLockFile(name)) {
    return 'it is a lock and holds no data, so delete it while Lockstep is stopped';
  }
  return name === 'log.mdb'
    ? 'move it away, and then decide what is still prepared on each device with lockstep transactions'
    : 'move it away and restore a backup, or choose another data folder';
}

/** For a fault of the whole file, such as "is truncated". */
export function unusableFile(file: string, fault: string): DamageError {
  return new DamageError(`the store is damaged: ${file} ${fault}; ${remedyFor(file)}`);
}

/** For a fault inside the file. What to do comes first, since the details mean little to a user. */
export function damagedFile(file: string, details: string): DamageError {
  return new DamageError(`${file} is damaged; ${remedyFor(file)} (${details})`);
}

/** What to tell the user if `error` shows that `file` is damaged. */
export function damageBehind(error: unknown, file: string): string | undefined {
  if (error instanceof DamageError) return error.message;
  return DAMAGE_CODES.has(errorCode(error))
    ? damagedFile(file, 'a page cannot be read').message
    : undefined;
}
