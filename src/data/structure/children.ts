// One way to reach any child of a branch: its schema and its entry key, '' if it is no entry.
import type { DataSchema } from '../../models/yang/index.js';
import type { PathStep } from '../path.js';
import type { AnyContent, Branch, Collection } from '../tree.js';
import { xmlOf } from './any-content.js';
import { namingValues, type RepeatedSchema } from './entry-key.js';
import { ConcealedCollection, type RevealedBranch } from './inactive.js';
import { type Entry, SortedCollection } from './sorted-collection.js';
import { differingKeys, unitedKeys } from './tree-map.js';
import type { UserOrder } from './user-order.js';

/** A leaf's or leaf-list entry's value, a container, a list entry, or anydata. */
export type Child = string | Branch | AnyContent;

export function isRepeated(schema: DataSchema): schema is RepeatedSchema {
  return schema.kind === 'list' || schema.kind === 'leaf-list';
}

export function isBranch(child: Child | undefined): child is RevealedBranch {
  return typeof child === 'object' && 'slots' in child;
}

export function childOf(
  parent: Branch | undefined,
  schema: DataSchema,
  key: string,
): Child | undefined {
  const slot = parent?.slots[schema.slot];
  if (slot === undefined || !isRepeated(schema)) return slot as Child | undefined;
  return (slot as Collection<Entry>).get(key);
}

export function stepTo(schema: DataSchema, child: Child | undefined): PathStep {
  if (child === undefined || !isRepeated(schema)) return { schema };
  return { schema, keys: namingValues(child as Entry) };
}

/** Compares values and anydata by content, and branches by identity. */
export function isSameChild(a: Child | undefined, b: Child | undefined): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || isBranch(a) || isBranch(b)) return a === b;
  return a === b || xmlOf(a as AnyContent) === xmlOf(b as AnyContent);
}

/** Whether two branches share a child, or a whole list, and its marks. */
export function isSameSlot(a: RevealedBranch, b: RevealedBranch, schema: DataSchema): boolean {
  const { slot } = schema;
  return a.slots[slot] === b.slots[slot] && a.marks?.get(schema) === b.marks?.get(schema);
}

/** The entries in a slot, with the concealed ones, as a collection whose keys can be walked. */
export function entriesIn(
  parent: Branch | undefined,
  schema: RepeatedSchema,
): SortedCollection | undefined {
  const slot = parent?.slots[schema.slot] as Collection<Entry> | undefined;
  if (slot instanceof ConcealedCollection) return slot.revealed;
  return slot && SortedCollection.from(schema, slot);
}

export function orderIn(parent: Branch | undefined, schema: DataSchema): UserOrder | undefined {
  return isRepeated(schema) && schema.userOrdered ? entriesIn(parent, schema)?.order : undefined;
}

export function keysIn(parent: Branch | undefined, schema: DataSchema): Iterable<string> {
  if (parent?.slots[schema.slot] === undefined) return [];
  return isRepeated(schema) ? (entriesIn(parent, schema)?.keys() ?? []) : [''];
}

/** The keys of the children that may differ between two branches in content, mark or rank. */
export function changedKeys(
  before: RevealedBranch | undefined,
  after: RevealedBranch | undefined,
  schema: DataSchema,
): Iterable<string> {
  const [a, b] = [before?.slots[schema.slot], after?.slots[schema.slot]];
  if (a === undefined || b === undefined) return keysIn(a === undefined ? after : before, schema);
  const remarked = differingKeys(marksIn(before, schema), marksIn(after, schema));
  if (a === b) return remarked;
  if (!isRepeated(schema)) return [''];
  const [was, is] = [entriesIn(before, schema), entriesIn(after, schema)];
  const reranked = differingKeys(was?.order?.ranks, is?.order?.ranks);
  const rewritten = was && is ? is.keysDifferingFrom(was) : [];
  return unitedKeys(unitedKeys(rewritten, reranked), remarked);
}

function marksIn(parent: RevealedBranch | undefined, schema: DataSchema) {
  const slot = parent?.slots[schema.slot];
  return slot instanceof ConcealedCollection ? slot.marks : parent?.marks?.get(schema);
}
