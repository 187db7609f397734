import type { Database } from 'lmdb';
import type { Work } from '../../base/work/work.js';
import { ROWS_PER_BATCH, type Row, type Write } from '../store.js';
import { decodeRow, encodeRow, rangeOf } from './row-codec.js';

interface Statistics {
  readonly treeBranchPageCount: number;
  readonly treeLeafPageCount: number;
}

export interface Batch {
  readonly rows: readonly Row[];
  /** Where the next batch starts, if there may be one. */
  readonly next: string | undefined;
}

/** The rows of one tree of an LMDB file. */
export class Table {
  #treePages: number | undefined;

  constructor(private readonly database: Database<string, string>) {}

  /** The pages of this tree that a write may have to copy. */
  get treePages(): number {
    if (this.#treePages !== undefined) return this.#treePages;
    const { treeBranchPageCount, treeLeafPageCount } = this.database.getStats() as Statistics;
    return (this.#treePages = treeBranchPageCount + treeLeafPageCount);
  }

  get(space: string, key: string): string | undefined {
    const [storedKey] = encodeRow(space, key);
    const value = this.database.get(storedKey);
    return value === undefined ? undefined : decodeRow(storedKey, value)[1];
  }

  readBatch(space: string, from?: string, most = ROWS_PER_BATCH): Batch {
    const { start, end } = rangeOf(space);
    const rows: Row[] = [];
    for (const { key, value } of this.database.getRange({ start: from ?? start, end })) {
      if (rows.length === most) return { rows, next: key };
      rows.push(decodeRow(key, value));
    }
    return { rows, next: undefined };
  }

  /** Runs inside a write transaction. */
  *apply(writes: readonly Write[]): Work<void> {
    this.#treePages = undefined;
    let done = 0;
    for (const { space, key, value } of writes) {
      const [storedKey, storedValue] = encodeRow(space, key, value);
      if (value === undefined) this.database.removeSync(storedKey);
      else this.database.putSync(storedKey, storedValue);
      if (++done % 200 === 0) yield;
    }
  }
}
