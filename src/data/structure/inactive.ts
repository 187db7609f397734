// Inactive nodes. Changes are made to the revealed tree, which holds every node and marks the
// inactive ones in their parent. Readers get the concealed tree, a view of it without them.
// A branch with nothing inactive at any depth is its own view, so the feature costs it nothing.
import { memo } from '../../base/index.js';
import type { BranchSchema, DataSchema } from '../../models/yang/index.js';
import type { Branch, Collection, Slot } from '../tree.js';
import { type Entry, SortedCollection } from './sorted-collection.js';
import type { TreeMap } from './tree-map.js';

export type Mark = 'inactive' | 'holds-inactive';

/** By entry key; a node that is not an entry has the key ''. Never empty. */
export type Marks = TreeMap<string, Mark>;

export interface RevealedBranch extends Branch {
  /** Absent rather than empty. */
  readonly marks?: ReadonlyMap<DataSchema, Marks>;
}

class ConcealedBranch implements Branch {
  readonly schema: BranchSchema;
  readonly slots: readonly (Slot | undefined)[];
  declare readonly annotations?: Branch['annotations'];

  constructor(readonly revealed: RevealedBranch) {
    const slots = [...revealed.slots];
    for (const [{ slot }, marks] of revealed.marks ?? []) {
      slots[slot] = concealSlot(slots[slot], marks);
    }
    this.schema = revealed.schema;
    this.slots = slots;
    if (revealed.annotations) this.annotations = revealed.annotations;
  }
}

export class ConcealedCollection implements Collection<Entry> {
  private counted: number | undefined;

  constructor(
    readonly revealed: SortedCollection,
    readonly marks: Marks,
  ) {}

  get size(): number {
    this.counted ??= this.revealed.size - this.hiddenKeys().length;
    return this.counted;
  }

  hiddenKeys(): string[] {
    return this.marks.keysArray().filter((key) => this.marks.get(key) === 'inactive');
  }

  get(key: string): Entry | undefined {
    const [entry, mark] = [this.revealed.get(key), this.marks.get(key)];
    if (mark === 'inactive') return undefined;
    return typeof entry === 'object' ? concealInactive(entry) : entry;
  }

  *values(): Iterable<Entry> {
    for (const key of this.revealed.keys()) {
      const entry = this.get(key);
      if (entry !== undefined) yield entry;
    }
  }
}

function concealSlot(slot: Slot | undefined, marks: Marks): Slot | undefined {
  if (slot instanceof SortedCollection) {
    const view = new ConcealedCollection(slot, marks);
    return marks.size === slot.size && view.size === 0
      ? undefined
      : (view as Collection<Entry> as Slot);
  }
  if (slot === undefined || marks.get('') === 'inactive') return undefined;
  const container = concealInactive(slot as Branch);
  return isVoid(container) ? undefined : container;
}

/** Whether `branch` is a non-presence container with no children: the same as no container. */
export function isVoid(branch: Branch): boolean {
  return isNonPresence(branch.schema) && branch.slots.every((slot) => slot === undefined);
}

export function isNonPresence(schema: BranchSchema | DataSchema): boolean {
  return schema.kind === 'container' && !schema.presence;
}

/** Makes the view of one immutable branch always the same object, which diffs rely on. */
const concealedViews = new WeakMap<Branch, Branch>();

export function concealInactive(branch: RevealedBranch): Branch {
  if (branch.marks === undefined) return branch;
  return memo(concealedViews, branch, () => new ConcealedBranch(branch));
}

/** `branch` with its inactive nodes in, which the XML writer marks as such. */
export function revealInactive(branch: Branch): RevealedBranch {
  return branch instanceof ConcealedBranch ? branch.revealed : branch;
}

export function markOf(parent: RevealedBranch, schema: DataSchema, key = ''): Mark | undefined {
  return parent.marks?.get(schema)?.get(key);
}

export function isInactive(parent: RevealedBranch, schema: DataSchema, key = ''): boolean {
  return markOf(parent, schema, key) === 'inactive';
}

/** Whether readers see the child, or any entry of the list. */
export function isShown(parent: RevealedBranch, schema: DataSchema): boolean {
  const [slot, marks] = [parent.slots[schema.slot], parent.marks?.get(schema)];
  return (marks === undefined ? slot : concealSlot(slot, marks)) !== undefined;
}

/** A copy of `branch` with other slots. It keeps its annotations, and its marks of inactive nodes. */
export function pruned(branch: RevealedBranch, slots: readonly (Slot | undefined)[]): Branch {
  const { schema, marks, annotations } = branch;
  const copy: RevealedBranch = marks === undefined ? { schema, slots } : { schema, slots, marks };
  return annotations ? { ...copy, annotations } : copy;
}
