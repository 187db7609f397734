import type { Paced } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import { emptyRoot } from '../nodes.js';
import type { Branch } from '../tree.js';
import { RowAssembler } from './row-assembler.js';
import { type RowChange, rowChanges } from './row-changes.js';
import type { OldValueListener } from './row-decoder.js';

/** The rows to write, and with no value to delete, to turn the stored `before` into `after`. */
export function* changedRows(before: Branch, after: Branch): Paced<RowChange[]> {
  const changes: RowChange[] = [];
  for (const batch of rowChanges(before, after, 'every-row')) {
    changes.push(...batch);
    yield;
  }
  return changes;
}

export interface RowLoaderOptions {
  /** Checks every value against its type, for when the models have changed. */
  readonly recheck?: boolean;
  readonly onOldValue?: OldValueListener;
}

/** Makes a tree of stored rows. Throws an `InputError` that names a node the models do not fit. */
export class RowLoader {
  private readonly assembler: RowAssembler;

  constructor(schema: Schema, { recheck = false, onOldValue }: RowLoaderOptions = {}) {
    this.assembler = new RowAssembler(emptyRoot(schema), schema, recheck, onOldValue);
  }

  /** Rows may come in any order. */
  add(rows: Iterable<readonly [key: string, value: string]>): void {
    for (const [key, value] of rows) this.assembler.put(key, value);
  }

  finish(): Paced<Branch> {
    return this.assembler.finish();
  }
}
