import { entryKey } from '../../data/nodes.js';
import type { Branch, List } from '../../data/tree.js';
import type { LeafSchema, ListSchema, Schema } from '../../yang/schema.js';
import { ValueError } from '../../yang/values.js';
import type { DataNode, Rows, Value } from '../api.js';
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
    const { name, keys: leaves } = this.schema;
    if (keys.length !== leaves.length) {
      throw new Error(`the keys of ${name} are (${leaves.map((leaf) => leaf.name).join(', ')})`);
    }
    if (!keys.every(isValue)) return undefined;
    const entry = this.find(keys.map(String)) ?? this.findBySpelling(keys);
    return entry && this.viewOf(entry);
  }

  *[Symbol.iterator](): Iterator<DataNode> {
    for (const entry of this.entries.values()) yield this.viewOf(entry);
  }

  private find(keys: readonly string[]): Branch | undefined {
    return this.entries.get(entryKey(this.schema, keys));
  }

  /** Keys nearly always come from other views, canonical already; so they are parsed last. */
  private findBySpelling(keys: readonly Value[]): Branch | undefined {
    const canonical = (leaf: LeafSchema): string =>
      canonicalValue(leaf, keys[leaf.slot] as Value, this.models);
    try {
      return this.find(this.schema.keys.map(canonical));
    } catch (error) {
      if (error instanceof ValueError) return undefined;
      throw error;
    }
  }
}

export const NO_ROWS: Rows = {
  size: 0,
  get: () => undefined,
  [Symbol.iterator]: () => [].values(),
};
