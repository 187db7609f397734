import type { Paced } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { Branch } from '../tree.js';
import { RowAssembler } from './row-assembler.js';
import { type RowChange, rowChanges } from './row-changes.js';
import { RowDecoder, type OldValueListener } from './row-decoder.js';
import { type Row, SortedRows } from './sorted-rows.js';

/** The rows to write, and with no value to delete, to turn the stored `before` into `after`. */
export function changedRows(before: Branch, after: Branch): Paced<RowChange[]> {
  return changedRowsAs(before, after, (change) => change);
}

/** `changedRows` in the caller's form, so that a large change is not held in two. */
export function* changedRowsAs<T>(
  before: Branch,
  after: Branch,
  convert: (change: RowChange) => T,
): Paced<T[]> {
  const changes: T[] = [];
  for (const batch of rowChanges(before, after, 'every-row')) {
    for (const change of batch) changes.push(convert(change));
    yield;
  }
  return changes;
}

export interface RowLoaderOptions {
  /** Checks every value against its type, for when the models have changed. */
  readonly recheck?: boolean;
  readonly onOldValue?: OldValueListener;
}

/** With more left over, the rows are probably not sorted, and to hold them would waste memory. */
const MOST_LEFT_OVER = 10_000;

/** Makes a tree of stored rows. Throws an `InputError` that names a node the models do not fit. */
export class RowLoader {
  private readonly decoder: RowDecoder;
  private readonly sorted: SortedRows;
  private assembler: RowAssembler | undefined;

  constructor(schema: Schema, { recheck = false, onOldValue }: RowLoaderOptions = {}) {
    this.decoder = new RowDecoder(schema, recheck, onOldValue);
    this.sorted = new SortedRows(schema.root, this.decoder);
  }

  /** Each row comes once. They may come in any order, but load sooner if sorted by key. */
  add(rows: Iterable<Row>): void {
    for (const row of rows) {
      if (this.assembler) this.assembler.put(row[0], row[1]);
      else {
        this.sorted.add(row[0], row[1]);
        if (this.sorted.leftOver.length > MOST_LEFT_OVER) this.assembler = this.handOver();
      }
    }
  }

  finish(): Paced<Branch> {
    return (this.assembler ?? this.handOver()).finish();
  }

  private handOver(): RowAssembler {
    const assembler = new RowAssembler(this.sorted.finish(), this.decoder);
    for (const [key, text] of this.sorted.leftOver.splice(0)) assembler.put(key, text);
    return assembler;
  }
}
