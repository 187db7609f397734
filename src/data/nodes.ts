import type {
  BranchSchema,
  ContainerSchema,
  LeafListSchema,
  LeafSchema,
  ListSchema,
  Schema,
} from '../models/yang/index.js';
import type { Path, PathStep } from './path.js';
import { BranchBuilder, emptyBranch } from './structure/branch-builder.js';
import { type Child, childOf, isBranch, isRepeated, keysIn } from './structure/children.js';
import { entryKey, type RepeatedSchema } from './structure/entry-key.js';
import { concealInactive, isInactive, revealInactive } from './structure/inactive.js';
import { type Entry, SortedCollection } from './structure/sorted-collection.js';
import type { Branch, Collection, LeafList, List, Slot } from './tree.js';

export { entryKey, keysOf } from './structure/entry-key.js';
export { pruned, revealInactive } from './structure/inactive.js';

export function emptyRoot(schema: Schema): Branch {
  return emptyBranch(schema.root);
}

export function leafOf(branch: Branch | undefined, schema: LeafSchema): string | undefined {
  return branch?.slots[schema.slot] as string | undefined;
}

export function containerOf(
  branch: Branch | undefined,
  schema: ContainerSchema,
): Branch | undefined {
  return branch?.slots[schema.slot] as Branch | undefined;
}

export function listOf(branch: Branch | undefined, schema: ListSchema): List | undefined {
  return branch?.slots[schema.slot] as List | undefined;
}

export function leafListOf(
  branch: Branch | undefined,
  schema: LeafListSchema,
): LeafList | undefined {
  return branch?.slots[schema.slot] as LeafList | undefined;
}

export function branchOf(schema: BranchSchema, slots: readonly (Slot | undefined)[]): Branch {
  return { schema, slots };
}

/** Keeps the order given if the list is user-ordered or has no keys. */
export function collectionOf(schema: ListSchema, entries: Iterable<Branch>): List;
export function collectionOf(schema: LeafListSchema, entries: Iterable<string>): LeafList;
export function collectionOf(schema: RepeatedSchema, entries: Iterable<Entry>): List | LeafList;
export function collectionOf(schema: RepeatedSchema, entries: Iterable<Entry>): Collection<Entry> {
  return SortedCollection.of(schema, entries);
}

/** The entry key that a step names; '' if it names no entry. */
export function keyOfStep({ schema, keys }: PathStep): string {
  return keys !== undefined && isRepeated(schema) ? entryKey(schema, keys) : '';
}

/** The node at `path`; the whole list if the last step gives no keys. */
export function nodeAt(root: Branch, path: Path): Slot | undefined {
  let node: Slot | undefined = root;
  for (const step of path) {
    if (typeof node !== 'object' || !('slots' in node)) return undefined;
    const { schema, keys } = step;
    node = keys === undefined ? node.slots[schema.slot] : childOf(node, schema, keyOfStep(step));
  }
  return node;
}

/** The active entries of a list become those of `entries`; its inactive ones stay. */
function putEntries(
  builder: BranchBuilder,
  schema: RepeatedSchema,
  entries: Iterable<Entry>,
): void {
  const given = SortedCollection.of(schema, entries);
  for (const key of Array.from(keysIn(builder, schema))) {
    const isDropped = given.get(key) === undefined && !isInactive(builder, schema, key);
    if (isDropped) builder.put(schema, key, undefined);
  }
  for (const key of given.keys()) builder.put(schema, key, revealed(given.get(key)), false);
}

function revealed(child: Child | undefined): Child | undefined {
  return isBranch(child) ? revealInactive(child) : child;
}

function putAt(parent: Branch, [step, ...rest]: Path, node: Slot | undefined): Branch {
  if (step === undefined)
    return revealInactive((node as Branch | undefined) ?? emptyBranch(parent.schema));
  const { schema, keys } = step;
  const [builder, key] = [new BranchBuilder(parent), keyOfStep(step)];
  if (rest.length > 0) {
    const present = childOf(parent, schema, key) as Branch | undefined;
    if (present === undefined && node === undefined) return parent;
    builder.put(
      schema,
      key,
      putAt(present ?? branchOf(schema as BranchSchema, keys ?? []), rest, node),
    );
  } else if (isRepeated(schema) && keys === undefined) {
    putEntries(builder, schema, (node as Collection<Entry> | undefined)?.values() ?? []);
  } else {
    builder.put(schema, key, revealed(node as Child | undefined), false);
  }
  return builder.finish();
}

/** `root` with `node` at `path`, or with nothing there. Missing ancestors are created; inactive ones stay so. */
export function withNodeAt(root: Branch, path: Path, node: Slot | undefined): Branch {
  return concealInactive(putAt(revealInactive(root), path, node));
}
