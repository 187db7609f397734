import btree from 'sorted-btree';
import { NONE, type Paced } from '../../../base/index.js';
import { treeSetOf, type Branch, type Path } from '../../../data/index.js';
import type { Value } from '../api.js';
import type { NodeView } from '../views/node-view.js';

/** A key's parts. Most keys have one or two, and an array for those would double an index's size. */
export interface Key {
  readonly first: Value | undefined;
  readonly second: Value | undefined;
  readonly rest: readonly Value[];
}

/** It holds no view: that would keep the whole snapshot alive in which the row was written. */
export interface IndexEntry extends Key {
  readonly row: Branch;
  /** Where the row's parent is, if that is within a list. */
  readonly above: Path | undefined;
}

/** A place just before or just after all the entries whose key starts with its own. */
export interface Probe extends Key {
  readonly row: undefined;
  readonly side: -1 | 1;
}

export type IndexTree<Payload = undefined> = btree.default<IndexEntry | Probe, Payload>;

export function indexTree<Payload = undefined>(): IndexTree<Payload> {
  return new btree.default<IndexEntry | Probe, Payload>(undefined, compareEntries);
}

export function indexTreeOf(entries: readonly IndexEntry[]): Paced<IndexTree> {
  return treeSetOf<IndexEntry | Probe>(entries, compareEntries);
}

export function entryFor(key: readonly Value[], row: NodeView, isNested: boolean): IndexEntry {
  const above = isNested ? row.parent?.location : undefined;
  return { first: key[0], second: key[1], rest: restOf(key), row: row.branch, above };
}

export function probe(key: readonly Value[], side: -1 | 1): Probe {
  return { first: key[0], second: key[1], rest: restOf(key), row: undefined, side };
}

export function startsWith(key: Key, start: Key): boolean {
  return lengthOf(key) >= lengthOf(start) && compareKeys(key, start) === 0;
}

function restOf(key: readonly Value[]): readonly Value[] {
  return key.length > 2 ? key.slice(2) : NONE;
}

function lengthOf({ first, second, rest }: Key): number {
  return first === undefined ? 0 : second === undefined ? 1 : 2 + rest.length;
}

function rankOf(value: Value): number {
  return typeof value === 'string' ? 2 : typeof value === 'boolean' ? 1 : 0;
}

function comparePart(left: Value | undefined, right: Value | undefined): number {
  if (left === undefined || right === undefined) return 0;
  return rankOf(left) - rankOf(right) || (left < right ? -1 : left > right ? 1 : 0);
}

function compareParts(a: readonly Value[], b: readonly Value[]): number {
  for (let part = 0; part < a.length && part < b.length; part++) {
    const order = comparePart(a[part], b[part]);
    if (order !== 0) return order;
  }
  return 0;
}

/** Compares as many parts as both keys have. */
function compareKeys(a: Key, b: Key): number {
  return (
    comparePart(a.first, b.first) || comparePart(a.second, b.second) || compareParts(a.rest, b.rest)
  );
}

function compareEntries(a: IndexEntry | Probe, b: IndexEntry | Probe): number {
  const order = compareKeys(a, b);
  if (order !== 0) return order;
  const longer = lengthOf(a) - lengthOf(b);
  if (!a.row) return longer > 0 ? 1 : a.side;
  if (!b.row) return longer < 0 ? -1 : -b.side;
  return longer || compareAncestors(a, b) || compareRows(a.row, b.row);
}

function compareAncestors({ above: a }: IndexEntry, { above: b }: IndexEntry): number {
  const keysOn = (path: Path): string[] => path.flatMap((step) => step.keys ?? []);
  return a && b ? compareParts(keysOn(a), keysOn(b)) : 0;
}

function compareRows(a: Branch, b: Branch): number {
  const count = a.schema.kind === 'list' ? a.schema.keys.length : 0;
  for (let slot = 0; slot < count; slot++) {
    const left = a.slots[slot] as string;
    const right = b.slots[slot] as string;
    if (left !== right) return left < right ? -1 : 1;
  }
  return 0;
}
