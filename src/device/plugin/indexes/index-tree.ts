import btree from 'sorted-btree';
import type { Paced } from '../../../base/index.js';
import { treeSetOf, type Branch, type Path } from '../../../data/index.js';
import type { Value } from '../api.js';
import type { NodeView } from '../views/node-view.js';

/** It holds no view: that would keep the whole snapshot alive in which the row was written. */
export interface IndexEntry {
  readonly key: readonly Value[];
  readonly row: Branch;
  /** Where the row's parent is, if that is within a list. */
  readonly above: Path | undefined;
}

/** A place just before or just after all the entries whose key starts with `key`. */
export interface Probe {
  readonly key: readonly Value[];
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
  return { key, row: row.branch, above: isNested ? row.parent?.location : undefined };
}

export function probe(key: readonly Value[], side: -1 | 1): Probe {
  return { key, row: undefined, side };
}

export function startsWith(key: readonly Value[], start: readonly Value[]): boolean {
  return key.length >= start.length && compareParts(key, start) === 0;
}

function rankOf(value: Value): number {
  return typeof value === 'string' ? 2 : typeof value === 'boolean' ? 1 : 0;
}

/** Compares as many parts as both keys have. */
function compareParts(a: readonly Value[], b: readonly Value[]): number {
  for (let part = 0; part < a.length && part < b.length; part++) {
    const left = a[part] as Value;
    const right = b[part] as Value;
    if (left === right) continue;
    const order = rankOf(left) - rankOf(right) || (left < right ? -1 : left > right ? 1 : 0);
    if (order !== 0) return order;
  }
  return 0;
}

function compareEntries(a: IndexEntry | Probe, b: IndexEntry | Probe): number {
  const order = compareParts(a.key, b.key);
  if (order !== 0) return order;
  if (!a.row) return a.key.length > b.key.length ? 1 : a.side;
  if (!b.row) return b.key.length > a.key.length ? -1 : -b.side;
  return a.key.length - b.key.length || compareAncestors(a, b) || compareRows(a.row, b.row);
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
