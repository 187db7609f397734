// LMDB trusts its file: it maps it, and reading a page that has been cut off raises SIGBUS.
// The offsets are those of MDB_meta in mdb.c, on a 64-bit little-endian machine.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../base/text/input-error.js';
import { errorCode } from '../../base/util/error-code.js';

export const PAGE_BYTES = 4096;

const MAGIC = 0xbeefc0de;
const DATA_VERSION = 2;
const OFFSET = { magic: 24, version: 28, pageSize: 48, lastPage: 144 };
const REMEDY = 'move it away and restore a backup, or choose another data folder';

/** MDB_PAGE_NOTFOUND, MDB_CORRUPTED, and MDB_BAD_TXN, which later reads get after one of those. */
const DAMAGE_CODES = new Set<unknown>([-30797, -30796, -30782]);

/** What to tell the user if `error` is LMDB's for a page that makes no sense. */
export function damageBehind(error: unknown, file: string): string | undefined {
  return DAMAGE_CODES.has(errorCode(error)) ? `${file} is damaged; ${REMEDY}` : undefined;
}

function faultIn(metaPages: Buffer, size: number): string | undefined {
  if (size === 0) return 'is truncated: it is empty';
  if (metaPages.readUInt32LE(OFFSET.magic) !== MAGIC) return 'is not a Lockstep store';
  if (size < metaPages.length) return `is truncated: it has only ${size} bytes`;
  for (const page of [0, PAGE_BYTES]) {
    if (metaPages.readUInt32LE(page + OFFSET.magic) !== MAGIC) return 'has a damaged header';
    const isOurs =
      metaPages.readUInt16LE(page + OFFSET.version) === DATA_VERSION &&
      metaPages.readUInt32LE(page + OFFSET.pageSize) === PAGE_BYTES;
    if (!isOurs) return 'is an LMDB file of a kind that this release of Lockstep does not write';
    const used = (Number(metaPages.readBigUInt64LE(page + OFFSET.lastPage)) + 1) * PAGE_BYTES;
    if (size < used) return `is truncated: it has ${size} bytes of the ${used} that it used`;
  }
  return undefined;
}

/** Refuses a file that LMDB could not open safely. Only reads it. */
export function checkFile(file: string): void {
  const descriptor = openSync(file, 'r');
  try {
    const metaPages = Buffer.alloc(2 * PAGE_BYTES);
    readSync(descriptor, metaPages);
    const fault = faultIn(metaPages, fstatSync(descriptor).size);
    if (fault !== undefined) throw new InputError(`${file} ${fault}; ${REMEDY}`);
  } finally {
    closeSync(descriptor);
  }
}
