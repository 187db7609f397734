import {
  collectionOf,
  isBranch,
  isRepeated,
  MappedList,
  pruned,
  stepTo,
  type Branch,
  type Child,
  type Collection,
  type List,
  type Path,
  type Slot,
} from '../../data/index.js';
import type { Paced } from '../../base/index.js';
import type { DataSchema } from '../../models/yang/index.js';

/** The filters of `get-data` that go beyond choosing subtrees (RFC 8526 3.1.1). */
export interface Narrowing {
  /** How many levels to keep from each selected node down. */
  readonly maxDepth: number;
  /** A node that fails this stays only as the ancestor or key of one that passes. */
  readonly wanted: (path: Path) => boolean;
}

/**
 * A tree to filter before `narrow`. A filter shares what it selects and rebuilds the ancestors,
 * so in its result the topmost branches of this class are the selected nodes.
 */
export class Selectable implements Branch {
  readonly schema: Branch['schema'];
  readonly annotations: Branch['annotations'];
  private made: Branch['slots'] | undefined;

  constructor(private readonly source: Branch) {
    this.schema = source.schema;
    this.annotations = source.annotations;
  }

  get slots(): Branch['slots'] {
    return (this.made ??= this.schema.children.map(({ kind, slot }) => {
      const child = this.source.slots[slot];
      if (child === undefined) return undefined;
      if (kind === 'list')
        return new MappedList(child as List, (entry) => new Selectable(entry), []);
      return kind === 'container' ? new Selectable(child as Branch) : child;
    }));
  }
}

const ENTRIES_PER_STEP = 100;

export function* narrow(root: Branch, narrowing: Narrowing): Paced<Branch> {
  const levels = root instanceof Selectable ? narrowing.maxDepth : undefined;
  return pruned(root, yield* narrowChildren(root, [], levels, narrowing));
}

/** `levels` is how many may still be shown, or undefined above the selected nodes. */
function* narrowChildren(
  parent: Branch,
  path: Path,
  levels: number | undefined,
  narrowing: Narrowing,
): Paced<(Slot | undefined)[]> {
  const slots: (Slot | undefined)[] = [];
  for (const node of parent.schema.children) {
    const slot = parent.slots[node.slot];
    if (isKey(node)) slots[node.slot] = slot;
    if (slot === undefined || levels === 0 || isKey(node)) continue;
    const kept: Child[] = [];
    let seen = 0;
    for (const child of isRepeated(node) ? (slot as Collection<Child>).values() : [slot as Child]) {
      const narrowed = yield* narrowNode(child, [...path, stepTo(node, child)], levels, narrowing);
      if (narrowed !== undefined) kept.push(narrowed);
      if (++seen % ENTRIES_PER_STEP === 0) yield;
    }
    if (kept.length === 0) continue;
    slots[node.slot] = isRepeated(node) ? collectionOf(node, kept as (Branch | string)[]) : kept[0];
  }
  return slots;
}

function* narrowNode(
  child: Child,
  path: Path,
  levels: number | undefined,
  narrowing: Narrowing,
): Paced<Child | undefined> {
  if (!isBranch(child)) return narrowing.wanted(path) ? child : undefined;
  const own = levels ?? (child instanceof Selectable ? narrowing.maxDepth : undefined);
  const { schema } = child;
  const slots = yield* narrowChildren(child, path, own && own - 1, narrowing);
  const holdsSomething = schema.children.some(
    (node) => !isKey(node) && slots[node.slot] !== undefined,
  );
  const standsAlone = schema.kind !== 'container' || schema.presence || own === 1;
  return holdsSomething || (standsAlone && narrowing.wanted(path))
    ? pruned(child, slots)
    : undefined;
}

function isKey(node: DataSchema): boolean {
  return node.kind === 'leaf' && node.isKey;
}
