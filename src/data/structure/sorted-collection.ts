import type { Branch, Collection } from '../tree.js';
import {
  entryKey,
  isKeyless,
  namingValues,
  positionKey,
  type RepeatedSchema,
} from './entry-key.js';
import { type TreeMap, treeMap } from './tree-map.js';
import { UserOrder } from './user-order.js';

export type Entry = Branch | string;

/** The entries of a list or leaf-list. Only the one who made or cloned it may change it. */
export class SortedCollection implements Collection<Entry> {
  private constructor(
    readonly schema: RepeatedSchema,
    readonly entries: TreeMap<string, Entry>,
    readonly order: UserOrder | undefined,
  ) {}

  static of(schema: RepeatedSchema, entries: Iterable<Entry> = []): SortedCollection {
    const order = schema.userOrdered ? new UserOrder() : undefined;
    const collection = new SortedCollection(schema, treeMap(), order);
    for (const entry of entries) {
      collection.set(collection.freeKey(entryKey(schema, namingValues(entry))), entry);
    }
    return collection;
  }

  /** `source` itself, unless it is a view. */
  static from(schema: RepeatedSchema, source: Collection<Entry>): SortedCollection {
    return source instanceof SortedCollection ? source : this.of(schema, source.values());
  }

  get size(): number {
    return this.entries.size;
  }

  get(key: string): Entry | undefined {
    return this.entries.get(key);
  }

  keys(): Iterable<string> {
    return this.order?.keys() ?? this.entries.keys();
  }

  values(): Iterable<Entry> {
    return this.order === undefined ? this.entries.values() : this.valuesInUserOrder();
  }

  clone(): SortedCollection {
    return new SortedCollection(this.schema, this.entries.clone(), this.order?.clone());
  }

  /** A new entry of a user-ordered list goes last, unless it has a rank already. */
  set(key: string, entry: Entry): void {
    if (this.entries.set(key, entry) && this.order?.ranks.has(key) === false) {
      this.order.append(key);
    }
  }

  delete(key: string): void {
    this.entries.delete(key);
    this.order?.delete(key);
  }

  /** Keyless lists and the leaf-lists of state data may repeat an entry (RFC 7950 7.7, 7.8.2). */
  freeKey(key: string): string {
    const repeats = isKeyless(this.schema) || (mayRepeat(this.schema) && this.entries.has(key));
    return repeats ? positionKey(key, this.size) : key;
  }

  private *valuesInUserOrder(): Iterable<Entry> {
    for (const key of this.keys()) {
      const entry = this.entries.get(key);
      if (entry !== undefined) yield entry;
    }
  }
}

export function mayRepeat(schema: RepeatedSchema): boolean {
  return schema.kind === 'list' ? isKeyless(schema) : !schema.config;
}
