import type { Branch, Collection } from '../tree.js';
import {
  entryKey,
  isKeyless,
  namingValues,
  positionKey,
  type RepeatedSchema,
} from './entry-key.js';
import { differingKeys, type TreeMap, treeMap, treeMapOf } from './tree-map.js';
import { UserOrder } from './user-order.js';

export type Entry = Branch | string;

const MOST_NOTED_KEYS = 32;
/** A note keeps its key in memory, even after the entry is deleted. */
const LONGEST_NOTED_KEY = 1024;

/** Counts the changes to all collections, so that no two contents share a version. */
let lastVersion = 0;

/** What a clone was made from, and the keys that it has written or deleted since. */
interface Descent {
  readonly version: number;
  readonly keys: string[];
}

/** The entries of a list or leaf-list. Only the one who made or cloned it may change it. */
export class SortedCollection implements Collection<Entry> {
  /** Most nested lists have one entry. It is kept here, since a tree would be ten times its size. */
  private onlyKey: string | undefined;
  private only: Entry | undefined;
  private version = ++lastVersion;
  private descent: Descent | undefined;

  private constructor(
    readonly schema: RepeatedSchema,
    private tree: TreeMap<string, Entry> | undefined,
    readonly order: UserOrder | undefined,
  ) {}

  static of(schema: RepeatedSchema, entries: Iterable<Entry> = []): SortedCollection {
    const order = schema.userOrdered ? new UserOrder() : undefined;
    const collection = new SortedCollection(schema, undefined, order);
    for (const entry of entries) {
      collection.set(collection.freeKey(entryKey(schema, namingValues(entry))), entry);
    }
    return collection;
  }

  /** Of a list that is not user-ordered, from its entries and their keys in any order. */
  static keyed(schema: RepeatedSchema, keys: string[], entries: Entry[]): SortedCollection {
    if (keys.length > 1) return new SortedCollection(schema, treeMapOf(keys, entries), undefined);
    const collection = new SortedCollection(schema, undefined, undefined);
    collection.onlyKey = keys[0];
    collection.only = entries[0];
    return collection;
  }

  /** `source` itself, unless it is a view. */
  static from(schema: RepeatedSchema, source: Collection<Entry>): SortedCollection {
    return source instanceof SortedCollection ? source : this.of(schema, source.values());
  }

  /** By key, for searching and comparing. */
  get entries(): TreeMap<string, Entry> {
    if (this.tree) return this.tree;
    const tree = treeMap<string, Entry>();
    if (this.onlyKey !== undefined) tree.set(this.onlyKey, this.only as Entry);
    return tree;
  }

  get size(): number {
    return this.tree?.size ?? (this.only === undefined ? 0 : 1);
  }

  get(key: string): Entry | undefined {
    if (this.tree) return this.tree.get(key);
    return key === this.onlyKey ? this.only : undefined;
  }

  keys(): Iterable<string> {
    if (!this.tree) return this.onlyKey === undefined ? [] : [this.onlyKey];
    return this.order?.keys() ?? this.tree.keys();
  }

  values(): Iterable<Entry> {
    if (!this.tree) return this.only === undefined ? [] : [this.only];
    return this.order === undefined ? this.tree.values() : this.valuesInUserOrder();
  }

  clone(): SortedCollection {
    const copy = new SortedCollection(this.schema, this.tree?.clone(), this.order?.clone());
    copy.onlyKey = this.onlyKey;
    copy.only = this.only;
    copy.descent = { version: this.version, keys: [] };
    return copy;
  }

  /** A new entry of a user-ordered list goes last, unless it has a rank already. */
  set(key: string, entry: Entry): void {
    this.store(key, entry, true);
  }

  /** False, and nothing is changed, if the key is taken. */
  add(key: string, entry: Entry): boolean {
    return this.store(key, entry, false);
  }

  delete(key: string): void {
    this.note(key);
    this.tree?.delete(key);
    if (key === this.onlyKey) this.onlyKey = this.only = undefined;
    this.order?.delete(key);
  }

  /** Keyless lists and the leaf-lists of state data may repeat an entry (RFC 7950 7.7, 7.8.2). */
  freeKey(key: string): string {
    const repeats =
      isKeyless(this.schema) || (mayRepeat(this.schema) && this.get(key) !== undefined);
    return repeats ? positionKey(key, this.size) : key;
  }

  /**
   * In ascending order, the keys whose entries differ. A commit asks this several times, mostly of
   * a list and its clone, and those need no search.
   */
  keysDifferingFrom(other: SortedCollection): readonly string[] {
    const noted = this.keysNotedSince(other) ?? other.keysNotedSince(this);
    if (!noted) return differingKeys(this.entries, other.entries);
    return noted.filter((key) => this.get(key) !== other.get(key)).sort();
  }

  private keysNotedSince({ version }: SortedCollection): readonly string[] | undefined {
    return this.descent?.version === version ? this.descent.keys : undefined;
  }

  private note(key: string): void {
    this.version = ++lastVersion;
    const keys = this.descent?.keys;
    if (!keys || keys.includes(key)) return;
    if (key.length > LONGEST_NOTED_KEY || keys.push(key) > MOST_NOTED_KEYS)
      this.descent = undefined;
  }

  private store(key: string, entry: Entry, overwrites: boolean): boolean {
    this.note(key);
    const isNew = this.storeByKey(key, entry, overwrites);
    if (isNew && this.order?.ranks.has(key) === false) this.order.append(key);
    return isNew;
  }

  private storeByKey(key: string, entry: Entry, overwrites: boolean): boolean {
    if (this.onlyKey !== undefined && key !== this.onlyKey) {
      this.tree = this.entries;
      this.onlyKey = this.only = undefined;
    }
    if (this.tree) return this.tree.set(key, entry, overwrites);
    const isNew = this.only === undefined;
    this.onlyKey = key;
    if (isNew || overwrites) this.only = entry;
    return isNew;
  }

  private *valuesInUserOrder(): Iterable<Entry> {
    for (const key of this.keys()) {
      const entry = this.get(key);
      if (entry !== undefined) yield entry;
    }
  }
}

export function mayRepeat(schema: RepeatedSchema): boolean {
  return schema.kind === 'list' ? isKeyless(schema) : !schema.config;
}
