import type { DataSchema } from '../models/yang/index.js';
import type { Path } from './path.js';
import { changedTargets, childOfTarget } from './structure/annotations.js';
import { emptyBranch } from './structure/branch-builder.js';
import {
  changedKeys,
  type Child,
  childOf,
  entriesIn,
  isBranch,
  isRepeated,
  isSameChild,
  isSameSlot,
  orderIn,
  stepTo,
} from './structure/children.js';
import type { RepeatedSchema } from './structure/entry-key.js';
import {
  ConcealedCollection,
  isNonPresence,
  isInactive,
  revealInactive,
} from './structure/inactive.js';
import { movedKeys } from './structure/moved-keys.js';
import { SortedCollection } from './structure/sorted-collection.js';
import type { Branch, List, Slot } from './tree.js';

export interface Change {
  readonly kind: 'create' | 'delete' | 'modify' | 'move' | 'activate' | 'deactivate';
  readonly path: Path;
  readonly before: Child | undefined;
  readonly after: Child | undefined;
}

export interface DiffOptions {
  /** Compares inactive nodes too. Otherwise deactivating a node shows as deleting it. */
  readonly inactive?: boolean;
  /** Reports what is in a non-presence container that comes or goes, and not the container. */
  readonly throughContainers?: boolean;
}

function holding(schema: RepeatedSchema, slot: Slot | undefined): Branch {
  const slots: (Slot | undefined)[] = [];
  slots[schema.slot] = slot;
  return { schema: schema.parent, slots };
}

/** `parent`, with a foreign view of the list made into a collection once, so that keys agree. */
function walkable(parent: Branch, schema: DataSchema): Branch {
  const slot = parent.slots[schema.slot];
  if (!isRepeated(schema) || slot === undefined) return parent;
  if (slot instanceof SortedCollection || slot instanceof ConcealedCollection) return parent;
  return { ...parent, ...holding(schema, entriesIn(parent, schema) as Slot) };
}

function firstOf(list: List | undefined): Branch | undefined {
  for (const entry of list?.values() ?? []) return entry;
  return undefined;
}

/**
 * The entries that were added, removed or replaced, at a cost that follows their number.
 * A replaced entry may have the same content as before.
 */
export function* diffEntries(
  before: List | undefined,
  after: List | undefined,
): Iterable<[before: Branch | undefined, after: Branch | undefined]> {
  if (before === after) return;
  if (before === undefined) for (const entry of after?.values() ?? []) yield [undefined, entry];
  else if (after === undefined) for (const entry of before.values()) yield [entry, undefined];
  else {
    const schema = (firstOf(before) ?? firstOf(after))?.schema;
    if (schema?.kind !== 'list') return;
    const was = walkable(holding(schema, before), schema);
    const is = walkable(holding(schema, after), schema);
    for (const key of changedKeys(was, is, schema)) {
      const pair = [childOf(was, schema, key), childOf(is, schema, key)];
      if (pair[0] !== pair[1]) yield pair as [Branch | undefined, Branch | undefined];
    }
  }
}

function* diffSlot(
  was: Branch,
  is: Branch,
  schema: DataSchema,
  above: Path,
  options: DiffOptions,
): Iterable<Change> {
  const hidden = (): string[] =>
    [was, is].flatMap(({ slots: { [schema.slot]: list } }) =>
      list instanceof ConcealedCollection ? list.hiddenKeys() : [],
    );
  const moved = movedKeys(orderIn(was, schema), orderIn(is, schema), hidden);
  for (const key of changedKeys(was, is, schema)) {
    const [before, after] = [childOf(was, schema, key), childOf(is, schema, key)];
    if (before === undefined && after === undefined) continue;
    const path = [...above, stepTo(schema, after ?? before)];
    const change = (kind: Change['kind']): Change => ({ kind, path, before, after });
    if (before !== undefined && after !== undefined) {
      const inactive = isInactive(is, schema, key);
      if (inactive !== isInactive(was, schema, key))
        yield change(inactive ? 'deactivate' : 'activate');
      if (moved.has(key)) yield change('move');
      if (isBranch(before) && isBranch(after)) yield* diffBranch(before, after, path, options);
      else if (!isSameChild(before, after)) yield change('modify');
    } else if (options.throughContainers && schema.kind === 'container' && isNonPresence(schema)) {
      const empty = emptyBranch(schema);
      yield* diffBranch((before ?? empty) as Branch, (after ?? empty) as Branch, path, options);
    } else {
      yield change(before === undefined ? 'create' : 'delete');
    }
  }
}

/** A node whose annotations alone have changed counts as modified. */
function* diffAnnotations(was: Branch, is: Branch, above: Path): Iterable<Change> {
  for (const target of changedTargets(was, is)) {
    const child = childOfTarget(is, target);
    if (!child) {
      yield { kind: 'modify', path: above, before: was, after: is };
      continue;
    }
    const { schema, key } = child;
    const [before, after] = [childOf(was, schema, key), childOf(is, schema, key)];
    if (after === undefined || !isSameChild(before, after)) continue;
    yield { kind: 'modify', path: [...above, stepTo(schema, after)], before, after };
  }
}

function* diffBranch(was: Branch, is: Branch, path: Path, options: DiffOptions): Iterable<Change> {
  if (was === is) return;
  if (was.annotations !== is.annotations) yield* diffAnnotations(was, is, path);
  for (const schema of is.schema.children) {
    if (isSameSlot(was, is, schema)) continue;
    yield* diffSlot(walkable(was, schema), walkable(is, schema), schema, path, options);
  }
}

/**
 * The topmost nodes that were created or deleted, the leaves that changed and the entries that
 * moved. Whatever the trees share is skipped. Paths start at the given branches.
 */
export function diff(before: Branch, after: Branch, options: DiffOptions = {}): Iterable<Change> {
  if (!options.inactive) return diffBranch(before, after, [], options);
  return diffBranch(revealInactive(before), revealInactive(after), [], options);
}
