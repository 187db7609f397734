import { inspect } from 'node:util';
import { entryKey, type Branch, type List } from '../../../data/index.js';
import {
  ValueError,
  type LeafSchema,
  type ListSchema,
  type Schema,
} from '../../../models/yang/index.js';
import type { DataNode, Rows, Value } from '../api.js';
import { entriesStartingWith } from './entries-starting-with.js';
import { canonicalValue, isValue } from './typed-value.js';

export class RowsView implements Rows {
  constructor(
    private readonly models: Schema,
    private readonly schema: ListSchema,
    private readonly entries: List,
    private readonly viewOf: (entry: Branch) => DataNode,
  ) {}

  get size(): number {
    return this.entries.size;
  }

  get(...keys: readonly Value[]): DataNode | undefined {
    if (keys.length !== this.schema.keys.length) this.refuseKeys();
    if (!keys.every(isValue)) return undefined;
    // Keys nearly always come from other views, canonical already; so they are parsed last.
    const entry = this.find(keys.map(String)) ?? this.find(this.canonical(keys));
    return entry && this.viewOf(entry);
  }

  startingWith(...keys: readonly Value[]): Iterable<DataNode> {
    if (keys.length >= this.schema.keys.length) {
      const row = this.get(...keys);
      return row ? [row] : [];
    }
    const start = keys.every(isValue) && this.canonical(keys);
    return start ? this.viewsOf(entriesStartingWith(this.schema, this.entries, start)) : [];
  }

  [Symbol.iterator](): Iterator<DataNode> {
    return this.viewsOf(this.entries.values());
  }

  toJSON(): DataNode[] {
    return [...this];
  }

  /** Without it, `console.log` of a list would print the whole schema. */
  [inspect.custom](): unknown {
    return [...this];
  }

  private *viewsOf(entries: Iterable<Branch>): Generator<DataNode> {
    for (const entry of entries) yield this.viewOf(entry);
  }

  private find(keys: readonly string[] | undefined): Branch | undefined {
    return keys && this.entries.get(entryKey(this.schema, keys));
  }

  /** Undefined if no entry can have such keys. */
  private canonical(keys: readonly Value[]): string[] | undefined {
    const leaves = this.schema.keys;
    try {
      return keys.map((key, slot) => canonicalValue(leaves[slot] as LeafSchema, key, this.models));
    } catch (error) {
      if (error instanceof ValueError) return undefined;
      throw error;
    }
  }

  private refuseKeys(): never {
    const { name, keys } = this.schema;
    throw new Error(`the keys of ${name} are (${keys.map((leaf) => leaf.name).join(', ')})`);
  }
}

export const NO_ROWS: Rows & Pick<RowsView, 'toJSON'> = {
  toJSON: () => [],
  size: 0,
  get: () => undefined,
  startingWith: () => [],
  [Symbol.iterator]: () => [].values(),
};
