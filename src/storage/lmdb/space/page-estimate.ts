// An upper bound on the pages that a write adds to an LMDB file, if it can reuse no free one.
import type { Paced } from '../../../base/index.js';
import type { Write } from '../../store.js';
import { CHECKSUM_LENGTH } from '../check/checksum.js';
import { PAGE_BYTES } from '../check/header.js';
import { encodeRow } from '../row-codec.js';

/** What a write brings, whatever tree it goes into. */
export interface Load {
  readonly rows: number;
  readonly puts: number;
  /** The pages that its new rows fill. */
  readonly pages: number;
}

const ROW_OVERHEAD = 24;
/** A larger row gets pages of its own. */
const LARGEST_INLINE_ROW = PAGE_BYTES / 2;
/** A split leaves pages half full, less the row that did not fit; and keys recur in branches. */
const SPREAD = 3;
/** The path to a row and the neighbours that a rebalance borrows from. */
const PAGES_COPIED_PER_ROW = 8;
/** The paths to the tree's record and its digest, and through the list of free pages. */
const BOOKKEEPING_PAGES = 20;
/** The free list takes up to 16 bytes for each page of the file. */
const FREE_PAGES_PER_PAGE = PAGE_BYTES / 16;

export function* measure(writes: Iterable<Write>): Paced<Load> {
  let [rows, puts, pages] = [0, 0, 0];
  for (const { space, key, value } of writes) {
    if (++rows % 1000 === 0) yield;
    if (value === undefined) continue;
    const [storedKey, storedValue] = encodeRow(space, key, value);
    const keyBytes = ROW_OVERHEAD + Buffer.byteLength(storedKey);
    const bytes = keyBytes + Buffer.byteLength(storedValue) + CHECKSUM_LENGTH;
    const inline = bytes > LARGEST_INLINE_ROW ? keyBytes : bytes;
    if (bytes > LARGEST_INLINE_ROW) {
      pages += Math.ceil(bytes / PAGE_BYTES);
      yield;
    }
    pages += (inline * SPREAD) / PAGE_BYTES;
    puts++;
  }
  return { rows, puts, pages: Math.ceil(pages) };
}

export function addLoads(a: Load, b: Load): Load {
  return { rows: a.rows + b.rows, puts: a.puts + b.puts, pages: a.pages + b.pages };
}

/** A load that covers either of the two. */
export function largerOf(a: Load, b: Load): Load {
  const larger = (part: keyof Load): number => Math.max(a[part], b[part]);
  return { rows: larger('rows'), puts: larger('puts'), pages: larger('pages') };
}

export function pagesNeeded(load: Load, treePages: number, filePages: number): number {
  const copied = Math.min(treePages, load.rows * PAGES_COPIED_PER_ROW);
  const split = Math.min(copied, load.puts);
  return (
    load.pages + copied + split + BOOKKEEPING_PAGES + Math.ceil(filePages / FREE_PAGES_PER_PAGE)
  );
}
