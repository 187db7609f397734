import type { Database } from 'lmdb';
import type { Work } from '../../work/work.js';
import type { Row, Write } from '../store.js';
import { textToBytes } from '../text-bytes.js';
import { decodeRow, encodeKey, encodeValue, rangeOf, spacePrefix } from './row-codec.js';

const ROWS_PER_BATCH = 2000;

interface Statistics {
  readonly treeBranchPageCount: number;
  readonly treeLeafPageCount: number;
  readonly lastPageNumber: number;
}

export interface Batch {
  readonly rows: readonly Row[];
  /** Where the next batch starts, if there may be one. */
  readonly next: Buffer | undefined;
}

/** The rows of one tree of an LMDB file. */
export class Table {
  constructor(private readonly database: Database<Buffer, Buffer>) {}

  /** The pages of this tree that a write may have to copy, and those in use in the whole file. */
  pages(): { tree: number; file: number } {
    const counts = this.database.getStats() as Statistics;
    return {
      tree: counts.treeBranchPageCount + counts.treeLeafPageCount,
      file: counts.lastPageNumber + 1,
    };
  }

  get(space: string, key: string): string | undefined {
    const storedKey = encodeKey(spacePrefix(space), textToBytes(key));
    const value = this.database.get(storedKey);
    return value && decodeRow(storedKey, value)[1];
  }

  readBatch(space: string, from?: Buffer): Batch {
    const { start, end } = rangeOf(space);
    const rows: Row[] = [];
    for (const { key, value } of this.database.getRange({ start: from ?? start, end })) {
      if (rows.length === ROWS_PER_BATCH) return { rows, next: key };
      rows.push(decodeRow(key, value));
    }
    return { rows, next: undefined };
  }

  /** Runs inside a write transaction. */
  *apply(writes: readonly Write[]): Work<void> {
    const prefixes = new Map<string, Buffer>();
    let done = 0;
    for (const { space, key, value } of writes) {
      const prefix = prefixes.get(space) ?? spacePrefix(space);
      prefixes.set(space, prefix);
      const keyBytes = textToBytes(key);
      if (value === undefined) this.database.removeSync(encodeKey(prefix, keyBytes));
      else this.database.putSync(encodeKey(prefix, keyBytes), encodeValue(keyBytes, value));
      if (++done % 200 === 0) yield;
    }
  }
}
