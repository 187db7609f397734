import { asBinary, type Database } from 'lmdb';
import { quoted, type Paced } from '../../base/index.js';
import { FORMAT_VERSION, JOURNAL_VERSION } from '../format/format-version.js';
import { ROWS_PER_BATCH, type Row, type Write } from '../store.js';
import { CHECKSUM_LENGTH, checksumOf, Digest, withChecksum } from './check/checksum.js';
import { damagedFile } from './check/damaged-file.js';
import {
  digestKeyOf,
  EVERY_JOURNAL_KEY,
  FORMAT_KEY,
  JOURNAL_SPACE,
  journalKeyOf,
  MAIN_TREE,
} from './layout.js';
import type { LmdbFile } from './open-file.js';
import { decodeRow, encodeRow, EVERY_ROW, rangeOf } from './row-codec.js';

interface Statistics {
  readonly treeBranchPageCount: number;
  readonly treeLeafPageCount: number;
  readonly lastPageNumber: number;
}

export interface Batch {
  readonly rows: readonly Row[];
  /** Where the next batch starts, if there may be one. */
  readonly next: string | undefined;
}

/** V8 takes larger batches for lasting data, and moves their rows to its old generation. */
const ROWS_PER_READ = 400;

const hasKeyIn = (tree: Database<string, string>, range: { start: string; end: string }): boolean =>
  [...tree.getKeys({ ...range, limit: 1 })].length > 0;

/** False for a file of format version 1. */
export const hasChecksums = (file: LmdbFile): boolean => file.get(FORMAT_KEY) !== '1';

/** The rows of one tree of an LMDB file, with their checksums and their digest. */
export class Table {
  #treePages: number | undefined;

  constructor(
    private readonly path: string,
    private readonly file: LmdbFile,
    readonly name = MAIN_TREE,
    private readonly database: Database<string, string> = file,
  ) {}

  /** The pages of this tree that a write may have to copy. */
  get treePages(): number {
    return this.#treePages ?? this.countPages().tree;
  }

  /** The pages in use now, by this tree and by the whole file. */
  countPages(): { tree: number; file: number } {
    const statistics = this.database.getStats() as Statistics;
    this.#treePages = statistics.treeBranchPageCount + statistics.treeLeafPageCount;
    return { tree: this.#treePages, file: statistics.lastPageNumber + 1 };
  }

  get(space: string, key: string): string | undefined {
    const [storedKey] = encodeRow(space, key);
    const stored = this.database.get(storedKey);
    if (stored === undefined) return undefined;
    if (!hasChecksums(this.file)) return decodeRow(storedKey, stored)[1];
    const value = stored.slice(0, -CHECKSUM_LENGTH);
    if (stored.endsWith(checksumOf(storedKey, value))) return decodeRow(storedKey, value)[1];
    throw damagedFile(this.path, `the row ${quoted(storedKey)} has changed`);
  }

  /** Leaves the checksums to the check of the whole tree, which comes before a device loads. */
  readBatch(space: string, from?: string, most = ROWS_PER_READ): Batch {
    const { start, end } = rangeOf(space);
    const valueEnd = hasChecksums(this.file) ? -CHECKSUM_LENGTH : undefined;
    const rows: Row[] = [];
    for (const { key, value } of this.database.getRange({ start: from ?? start, end })) {
      if (rows.length === most) return { rows, next: key };
      rows.push(decodeRow(key, value.slice(0, valueEnd)));
    }
    return { rows, next: undefined };
  }

  /** Runs inside a write transaction. */
  *apply(writes: readonly Write[]): Paced<void> {
    const digest = Digest.parse(this.file.get(digestKeyOf(this.name)));
    let done = 0;
    for (const { space, key, value } of writes) {
      const [storedKey, storedValue] = encodeRow(space, key, value);
      const earlier = this.database.getBinaryFast(storedKey);
      if (earlier) digest.remove(earlier, earlier.length);
      if (value !== undefined) this.#put(storedKey, storedValue, digest);
      else if (earlier) this.database.removeSync(storedKey);
      if (++done % 200 === 0) yield;
    }
    this.#finishWriting(digest);
    if (writes.some(({ space }) => space === JOURNAL_SPACE)) this.#markJournal();
  }

  /** Brings the rows of format version 1 up to date. Runs inside a write transaction. */
  addChecksums(): void {
    const digest = new Digest();
    for (let start: string | undefined = EVERY_ROW.start; start !== undefined;) {
      const keys: string[] = [
        ...this.database.getKeys({ ...EVERY_ROW, start, limit: ROWS_PER_BATCH + 1 }),
      ];
      start = keys.splice(ROWS_PER_BATCH)[0];
      for (const key of keys) this.#put(key, this.database.get(key) ?? '', digest);
    }
    this.#finishWriting(digest);
  }

  #put(key: string, value: string, digest: Digest): void {
    const bytes = withChecksum(key, value);
    digest.add(bytes, bytes.length);
    // Inside a transaction, lmdb copies the bytes at once.
    (this.database as Database<unknown, string>).putSync(key, asBinary(bytes));
  }

  /** An earlier release would overlook a journal, so the file's version shuts it out meanwhile. */
  #markJournal(): void {
    const { file } = this;
    if (hasKeyIn(this.database, rangeOf(JOURNAL_SPACE))) file.putSync(journalKeyOf(this.name), '');
    else file.removeSync(journalKeyOf(this.name));
    const version = hasKeyIn(file, EVERY_JOURNAL_KEY) ? JOURNAL_VERSION : FORMAT_VERSION;
    file.putSync(FORMAT_KEY, String(version));
  }

  #finishWriting(digest: Digest): void {
    this.file.putSync(digestKeyOf(this.name), digest.toString());
    this.#treePages = undefined;
  }
}
