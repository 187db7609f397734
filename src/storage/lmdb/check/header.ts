// An LMDB file starts with two headers, which commits overwrite in turn.
// The offsets are those of MDB_meta and MDB_db in mdb.c, on a 64-bit little-endian machine.
import { fstatSync, readSync } from 'node:fs';
import { unusableFile } from './damaged-file.js';

export const PAGE_BYTES = 4096;
export const TREE_RECORD_BYTES = 48;

const MAGIC = 0xbeefc0de;
const DATA_VERSION = 2;
const HEADER_PAGE = 8;
/** MDB_NOSUBDIR for the file, and MDB_INTEGERKEY for its list of free pages. */
const FILE_FLAGS = 0x4008;
const AT = { pageKind: 18, magic: 24, version: 28, mapSize: 40, pageSize: 48 };
const [FREE_TREE_AT, MAIN_TREE_AT, LAST_PAGE_AT, TRANSACTION_AT] = [48, 96, 144, 152];
/** LMDB maps as much as the header asks for, and does not survive a refusal. */
const LARGEST_MAP = 2 ** 41;

/** What LMDB records about one B-tree. */
export interface TreeRecord {
  readonly flags: number;
  readonly depth: number;
  readonly rows: number;
  /** Undefined for an empty tree. */
  readonly root: number | undefined;
}

export interface Header {
  readonly transaction: number;
  readonly lastPage: number;
  readonly freePages: TreeRecord;
  readonly main: TreeRecord;
}

/** A 64-bit number. One too large to be exact is still too large for every check. */
export const longAt = (bytes: Buffer, at: number): number =>
  bytes.readUInt32LE(at) + bytes.readInt32LE(at + 4) * 2 ** 32;

export function treeRecordAt(bytes: Buffer, at: number): TreeRecord {
  const root = longAt(bytes, at + 40);
  return {
    flags: bytes.readUInt16LE(at + 4),
    depth: bytes.readUInt16LE(at + 6),
    rows: longAt(bytes, at + 32),
    root: root === -1 ? undefined : root,
  };
}

/** Reads until two readings agree, since another process may be in the middle of a commit. */
function steadyRead(descriptor: number): Buffer {
  for (let earlier: Buffer | undefined; ;) {
    const bytes = Buffer.alloc(2 * PAGE_BYTES);
    readSync(descriptor, bytes, 0, bytes.length, 0);
    if (earlier?.equals(bytes)) return bytes;
    earlier = bytes;
  }
}

function headerIn(page: Buffer, file: string, size: number): Header {
  const header = {
    transaction: longAt(page, TRANSACTION_AT),
    lastPage: longAt(page, LAST_PAGE_AT),
    freePages: treeRecordAt(page, FREE_TREE_AT),
    main: treeRecordAt(page, MAIN_TREE_AT),
  };
  const mapSize = longAt(page, AT.mapSize);
  const isOurs =
    page.readUInt16LE(AT.pageKind) === HEADER_PAGE &&
    page.readUInt32LE(AT.magic) === MAGIC &&
    page.readUInt32LE(AT.version) === DATA_VERSION &&
    page.readUInt32LE(AT.pageSize) === PAGE_BYTES &&
    header.freePages.flags === FILE_FLAGS &&
    header.lastPage >= 1 &&
    mapSize >= 0 &&
    mapSize <= LARGEST_MAP;
  if (!isOurs) throw unusableFile(file, 'has a header that Lockstep does not write');
  const used = (header.lastPage + 1) * PAGE_BYTES;
  if (size >= used) return header;
  throw unusableFile(file, `is truncated: it has ${size} bytes of the ${used} that it used`);
}

/** The headers of the last commit and of the one before. Refuses what LMDB could not safely map. */
export function readHeaders(descriptor: number, file: string): [latest: Header, earlier: Header] {
  const bytes = steadyRead(descriptor);
  const { size } = fstatSync(descriptor);
  if (size === 0) throw unusableFile(file, 'is truncated: it is empty');
  if (bytes.readUInt32LE(AT.magic) !== MAGIC) throw unusableFile(file, 'is not a Lockstep store');
  if (size < bytes.length) throw unusableFile(file, `is truncated: it has only ${size} bytes`);
  const even = headerIn(bytes, file, size);
  const odd = headerIn(bytes.subarray(PAGE_BYTES), file, size);
  if (even.transaction % 2 !== 0 || Math.abs(even.transaction - odd.transaction) !== 1) {
    throw unusableFile(file, 'has two headers that are not of consecutive commits');
  }
  return even.transaction > odd.transaction ? [even, odd] : [odd, even];
}
