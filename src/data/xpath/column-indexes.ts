import type { Paced } from '../../base/index.js';
import type { DataSchema, ListSchema } from '../../models/yang/index.js';
import { diffEntries } from '../diff.js';
import { entryKey, keysOf, listOf } from '../nodes.js';
import type { Branch, List } from '../tree.js';
import type { Budget } from './budget.js';
import { columnValues } from './column-values.js';
import { branchAt, keyOf, type Column, type DataNode } from './data-node.js';
import { combinations } from './look-up.js';
import { MultiMap, termOf } from './multi-map.js';
import type { Finder, Indexes } from './plan.js';
import { childOf } from '../structure/children.js';
import { wayDown } from './schema-nodes.js';

const LONGEST_SCANNED_LIST = 16;

interface ColumnIndex {
  readonly columns: readonly Column[];
  readonly keys: MultiMap;
}

/** The indexes of each version of each list. They go when that version does. */
export type IndexStore = WeakMap<List, readonly ColumnIndex[]>;

/** Finds entries by value. A list's index is built when first needed, then follows its changes. */
export class ColumnIndexes implements Indexes {
  constructor(
    private readonly store: IndexStore,
    private readonly budget: Budget,
    /** The root whose lists the present ones were made from. */
    private readonly earlier?: Branch,
  ) {}

  covers(list: List): boolean {
    return this.store.has(list) || list.size > LONGEST_SCANNED_LIST;
  }

  *finder(parent: DataNode, schema: ListSchema, columns: readonly Column[]): Paced<Finder> {
    const list = listOf(branchAt(parent), schema);
    if (!list) return () => [];
    const { keys } =
      this.stored(list, columns) ??
      (yield* this.derive(listOf(this.earlierVersionOf(parent), schema), list, schema, columns));
    return (values) => keys.itemsUnder(termOf(values));
  }

  /** Hands a list's indexes on to its next version, even if this request does not use them. */
  *carryOver(before: List | undefined, after: List | undefined, schema: ListSchema): Paced<void> {
    for (const { columns } of (before && this.store.get(before)) ?? []) {
      if (after && !this.stored(after, columns)) yield* this.derive(before, after, schema, columns);
    }
  }

  private stored(list: List, columns: readonly Column[]): ColumnIndex | undefined {
    const isSame = (index: ColumnIndex): boolean =>
      index.columns.length === columns.length &&
      index.columns.every((column, place) => column === columns[place]);
    return this.store.get(list)?.find(isSame);
  }

  private *derive(
    before: List | undefined,
    after: List,
    schema: ListSchema,
    columns: readonly Column[],
  ): Paced<ColumnIndex> {
    const known = before && this.stored(before, columns);
    const keys = known?.keys.clone() ?? new MultiMap();
    const ways = columns.map((column) => wayDown(schema, column));
    for (const [was, is] of diffEntries(known && before, after)) {
      this.budget.grant(1);
      if (this.budget.tick()) yield;
      const entry = is ?? was;
      if (entry)
        keys.refile(
          entryKey(schema, keysOf(entry)),
          this.termsOf(was, ways),
          this.termsOf(is, ways),
        );
    }
    const index = { columns, keys };
    this.store.set(after, [...(this.store.get(after) ?? []), index]);
    return index;
  }

  private termsOf(entry: Branch | undefined, ways: readonly DataSchema[][]): string[] {
    if (!entry) return [];
    return combinations(
      ways.map((way) => columnValues(entry, way)),
      this.budget,
    ).map(termOf);
  }

  private earlierVersionOf(node: DataNode): Branch | undefined {
    const { parent, schema } = node;
    if (!parent) return this.earlier;
    if (!('slot' in schema)) return undefined;
    return childOf(this.earlierVersionOf(parent), schema, keyOf(node) ?? '') as Branch | undefined;
  }
}
