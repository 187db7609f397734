// LMDB trusts its file: a page that makes no sense ends a scan early, or aborts the process.
// So the pages are first read with plain file reads. The layout is MDB_page and MDB_node in mdb.c.
import { readSync } from 'node:fs';
import type { Paced } from '../../../base/index.js';
import type { DamageError } from '../../format/damage.js';
import { damagedFile } from './damaged-file.js';
import { longAt, PAGE_BYTES, type Header, type TreeRecord } from './header.js';

const [BRANCH, LEAF, OVERFLOW] = [1, 2, 4];
const AT = { number: 0, transaction: 8, kind: 18, pointersEnd: 20, nodesStart: 22, pageCount: 20 };
const PAGE_HEADER_BYTES = 24;
const NODE_HEADER_BYTES = 8;
/** The flag of a node whose value has pages of its own, and the size of the link to them. */
const [IS_LARGE, LINK_BYTES] = [1, 24];
const FIRST_DATA_PAGE = 2;
const DEEPEST_TREE = 32;

/** A row whose key is `bytes` from `start` to `keyEnd`, and whose value goes on to `end`. */
export interface RawRow {
  readonly bytes: Buffer;
  readonly start: number;
  readonly keyEnd: number;
  readonly end: number;
  readonly flags: number;
}

type KeyIn = Pick<RawRow, 'bytes' | 'start' | 'keyEnd'>;
export type KeyOrder = (a: KeyIn, b: KeyIn) => number;

export const BY_BYTES: KeyOrder = (a, b) =>
  a.bytes.compare(b.bytes, b.start, b.keyEnd, a.start, a.keyEnd);

interface Walk {
  readonly order: KeyOrder;
  /** The row's bytes are valid only during the call. */
  readonly visit: (row: RawRow) => void;
  /** One for each level of the tree. */
  readonly buffers: readonly Buffer[];
  rows: number;
}

/** Reads the trees of one commit, and refuses any page that LMDB could not have written. */
export class PageReader {
  readonly #isTaken: Uint8Array;

  constructor(
    private readonly descriptor: number,
    readonly file: string,
    readonly header: Header,
  ) {
    this.#isTaken = new Uint8Array(header.lastPage + 1);
  }

  /** Every page has one use at most: in one tree, or as a free page. */
  take(first: number, count = 1): void {
    const isInFile = first >= FIRST_DATA_PAGE && count > 0 && first + count <= this.#isTaken.length;
    if (!isInFile) throw damagedFile(this.file, 'a link leads outside the file');
    for (let page = first; page < first + count; page++) {
      if (this.#isTaken[page]) throw this.#damaged(page, 'has two uses');
      this.#isTaken[page] = 1;
    }
  }

  /** The transaction that last wrote a page, by the page's own account. */
  writerOf(page: number | undefined): number {
    if (page === undefined || page < 0 || !Number.isSafeInteger(page * PAGE_BYTES)) return 0;
    const bytes = Buffer.alloc(PAGE_HEADER_BYTES);
    readSync(this.descriptor, bytes, 0, bytes.length, page * PAGE_BYTES);
    return longAt(bytes, AT.transaction);
  }

  /** Visits the rows of a tree in order, and yields after each page of them. */
  *walk(tree: TreeRecord, visit: Walk['visit'], order = BY_BYTES): Paced<void> {
    const { root, depth } = tree;
    if (depth > DEEPEST_TREE || (root === undefined) !== (depth === 0)) {
      throw damagedFile(this.file, 'a tree has the wrong depth');
    }
    const buffers = Array.from({ length: depth }, () => Buffer.allocUnsafeSlow(PAGE_BYTES));
    const walk = { order, visit, buffers, rows: 0 };
    if (root !== undefined) yield* this.#walkPage(walk, root, depth - 1, undefined, undefined);
    if (walk.rows !== tree.rows) {
      throw damagedFile(this.file, `a tree of ${tree.rows} rows has ${walk.rows}`);
    }
  }

  /** The keys below a page are at least `low`, and less than `high`. */
  *#walkPage(walk: Walk, page: number, level: number, low?: KeyIn, high?: KeyIn): Paced<void> {
    const bytes = walk.buffers[level] as Buffer;
    this.take(page);
    this.#read(page, level === 0 ? LEAF : BRANCH, bytes);
    const nodes = this.#nodesOf(page, bytes, level === 0);
    // The first child of a branch has no key.
    if (!isInOrder(level === 0 ? nodes : nodes.slice(1), walk.order, low, high)) {
      throw this.#damaged(page, 'has keys out of order');
    }
    if (level === 0) {
      for (const node of nodes) walk.visit(node.flags === IS_LARGE ? this.#largeRow(node) : node);
      walk.rows += nodes.length;
      yield;
      return;
    }
    for (const [index, node] of nodes.entries()) {
      const child = bytes.readUIntLE(node.start - NODE_HEADER_BYTES, 6);
      yield* this.#walkPage(walk, child, level - 1, index ? node : low, nodes[index + 1] ?? high);
    }
  }

  #read(page: number, kind: number, bytes: Buffer): void {
    const length = readSync(this.descriptor, bytes, 0, bytes.length, page * PAGE_BYTES);
    const isSound =
      length === bytes.length &&
      longAt(bytes, AT.number) === page &&
      bytes.readUInt16LE(AT.kind) === kind &&
      this.#isPast(longAt(bytes, AT.transaction));
    if (!isSound) throw this.#damaged(page, 'has a wrong header');
  }

  /** LMDB would take a page of a later transaction for its own, and write to it in place. */
  #isPast(transaction: number): boolean {
    return transaction >= 0 && transaction <= this.header.transaction;
  }

  /** The nodes of a page, which must exactly fill the part that is in use. */
  #nodesOf(page: number, bytes: Buffer, isLeaf: boolean): RawRow[] {
    const pointersEnd = PAGE_HEADER_BYTES + bytes.readUInt16LE(AT.pointersEnd);
    const nodesStart = PAGE_HEADER_BYTES + bytes.readUInt16LE(AT.nodesStart);
    const nodes: RawRow[] = [];
    let unfilled = PAGE_BYTES - nodesStart;
    const isSound = pointersEnd % 2 === 0 && pointersEnd <= nodesStart && unfilled > 0;
    for (let pointer = PAGE_HEADER_BYTES; isSound && pointer < pointersEnd; pointer += 2) {
      const at = PAGE_HEADER_BYTES + bytes.readUInt16LE(pointer);
      const start = at + NODE_HEADER_BYTES;
      if (at < nodesStart || start > PAGE_BYTES) throw this.#damaged(page, 'has a wrong pointer');
      const flags = isLeaf ? bytes.readUInt16LE(at + 4) : 0;
      const keyEnd = start + bytes.readUInt16LE(at + 6);
      const end = keyEnd + (!isLeaf ? 0 : flags === IS_LARGE ? LINK_BYTES : bytes.readUInt32LE(at));
      if (end > PAGE_BYTES) throw this.#damaged(page, 'has a row that is too long');
      unfilled -= end - at + ((end - at) % 2);
      nodes.push({ bytes, start, keyEnd, end, flags });
    }
    if (!isSound || unfilled !== 0) throw this.#damaged(page, 'has rows of the wrong size');
    return nodes;
  }

  /** A row whose value has pages of its own, with its key put before that value. */
  #largeRow({ bytes, start, keyEnd }: RawRow): RawRow {
    const size = bytes.readUInt32LE(start - NODE_HEADER_BYTES);
    const [page, count] = [longAt(bytes, keyEnd), longAt(bytes, keyEnd + 16)];
    this.take(page, count);
    if (PAGE_HEADER_BYTES + size > count * PAGE_BYTES || !this.#isPast(longAt(bytes, keyEnd + 8))) {
      throw this.#damaged(page, 'is not what the link to it says');
    }
    const keyBytes = keyEnd - start;
    const row = Buffer.allocUnsafe(keyBytes + PAGE_HEADER_BYTES + size);
    this.#read(page, OVERFLOW, row.subarray(keyBytes));
    if (row.readUInt32LE(keyBytes + AT.pageCount) !== count) {
      throw this.#damaged(page, 'has a wrong header');
    }
    bytes.copy(row, PAGE_HEADER_BYTES, start, keyEnd);
    const valueStart = PAGE_HEADER_BYTES + keyBytes;
    return { bytes: row, start: PAGE_HEADER_BYTES, keyEnd: valueStart, end: row.length, flags: 0 };
  }

  #damaged(page: number, fault: string): DamageError {
    return damagedFile(this.file, `page ${page} ${fault}`);
  }
}

function isInOrder(keys: readonly KeyIn[], order: KeyOrder, low?: KeyIn, high?: KeyIn): boolean {
  const [first, last] = [keys[0], keys.at(-1)];
  if (!first || !last) return true;
  if ((low && order(low, first) > 0) || (high && order(last, high) >= 0)) return false;
  const words = order === BY_BYTES && new DataView(first.bytes.buffer, first.bytes.byteOffset);
  for (let index = 1; index < keys.length; index++) {
    const [a, b] = [keys[index - 1] as KeyIn, keys[index] as KeyIn];
    if ((words ? compareInPage(words, a, b) : order(a, b)) >= 0) return false;
  }
  return true;
}

/** `BY_BYTES` for two keys of one page. It takes a third of the time of a call into Node. */
function compareInPage(page: DataView, a: KeyIn, b: KeyIn): number {
  const [lengthOfA, lengthOfB] = [a.keyEnd - a.start, b.keyEnd - b.start];
  const shorter = Math.min(lengthOfA, lengthOfB);
  let at = 0;
  while (
    at + 4 <= shorter &&
    page.getInt32(a.start + at, true) === page.getInt32(b.start + at, true)
  )
    at += 4;
  for (; at < shorter; at++) {
    const order = page.getUint8(a.start + at) - page.getUint8(b.start + at);
    if (order !== 0) return order;
  }
  return lengthOfA - lengthOfB;
}
