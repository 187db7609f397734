import type { BranchSchema, DataSchema } from '../../models/yang/index.js';
import type { Annotations, Branch, Collection, Slot } from '../tree.js';
import { areSameAnnotations, childOfTarget } from './annotations.js';
import {
  type Child,
  childOf,
  entriesIn,
  isBranch,
  isRepeated,
  isSameChild,
  isSameSlot,
} from './children.js';
import type { RepeatedSchema } from './entry-key.js';
import {
  isVoid,
  type Mark,
  isInactive,
  markOf,
  type Marks,
  type RevealedBranch,
} from './inactive.js';
import { type Entry, SortedCollection } from './sorted-collection.js';
import { treeMap } from './tree-map.js';
import type { UserOrder } from './user-order.js';

/** `slots` without its empty end and without spare capacity, which adds up over many rows. */
export function fitted(slots: readonly (Slot | undefined)[]): (Slot | undefined)[] {
  let length = slots.length;
  while (length > 0 && slots[length - 1] === undefined) length--;
  return slots.slice(0, length);
}

/**
 * Makes the next version of a revealed branch, copying each part when it is first changed.
 * Empty lists and empty non-presence containers are left out. Not to be used after `finish`.
 */
export class BranchBuilder implements RevealedBranch {
  readonly schema: BranchSchema;
  readonly slots: (Slot | undefined)[];
  marks: Map<DataSchema, Marks> | undefined;
  annotations: Map<string, Annotations> | undefined;
  private changed = false;
  private cloned: Set<SortedCollection | Marks> | undefined;

  constructor(private readonly original: RevealedBranch) {
    this.schema = original.schema;
    this.slots = original.slots.slice();
    this.marks = original.marks && new Map(original.marks);
    this.annotations = original.annotations && new Map(original.annotations);
  }

  /** Sets a child, or removes it. It stays as active or inactive as it was, unless told. */
  put(schema: DataSchema, key: string, given: Child | undefined, inactive?: boolean): void {
    const branch = isBranch(given) ? given : undefined;
    const child = branch !== undefined && isVoid(branch) ? undefined : given;
    if (child === undefined) this.mark(schema, key, undefined);
    else if (inactive ?? isInactive(this, schema, key)) this.mark(schema, key, 'inactive');
    else this.mark(schema, key, branch?.marks && 'holds-inactive');
    if (isSameChild(childOf(this, schema, key), child)) return;
    this.changed = true;
    if (!isRepeated(schema)) this.slots[schema.slot] = child;
    else if (child !== undefined) this.ownEntries(schema).set(key, child as Entry);
    else if (entriesIn(this, schema)?.size === 1) this.slots[schema.slot] = undefined;
    else this.ownEntries(schema).delete(key);
  }

  /** Adds an entry that holds nothing inactive, with one search. False if its key is taken. */
  addEntry(schema: RepeatedSchema, key: string, entry: Entry): boolean {
    const isOwn = this.cloned?.has(this.slots[schema.slot] as SortedCollection) === true;
    if (!isOwn && childOf(this, schema, key) !== undefined) return false;
    if (!this.ownEntries(schema).add(key, entry)) return false;
    return (this.changed = true);
  }

  /** Removes a child, or a whole list. */
  clear(schema: DataSchema): void {
    if (this.slots[schema.slot] === undefined) return;
    this.changed = true;
    this.slots[schema.slot] = undefined;
    this.marks?.delete(schema);
  }

  /** Takes a child, or a whole list, as it is in `source`. */
  copy(schema: DataSchema, source: RevealedBranch): void {
    if (isSameSlot(this, source, schema)) return;
    this.clear(schema);
    this.changed = true;
    this.slots[schema.slot] = source.slots[schema.slot];
    const marks = source.marks?.get(schema);
    if (marks !== undefined) (this.marks ??= new Map()).set(schema, marks);
  }

  /** Sets all the annotations of a target. They last only as long as their node. */
  annotate(target: string, annotations: Annotations = {}): void {
    if (areSameAnnotations(this.annotations?.get(target), annotations)) return;
    this.changed = true;
    if (Object.keys(annotations).length === 0) this.annotations?.delete(target);
    else (this.annotations ??= new Map()).set(target, annotations);
  }

  /** The key under which a new entry goes, in a list whose entries may repeat. */
  freeKey(schema: RepeatedSchema, key: string): string {
    return (entriesIn(this, schema) ?? SortedCollection.of(schema)).freeKey(key);
  }

  /** The order of a user-ordered list, to be changed. */
  reorder(schema: RepeatedSchema): UserOrder | undefined {
    this.changed = true;
    return this.ownEntries(schema).order;
  }

  /** Moves an entry straight after `anchor`, or first, unless that is where it is. */
  placeAfter(schema: RepeatedSchema, key: string, anchor: string | undefined): void {
    if (key === anchor || entriesIn(this, schema)?.order?.next(anchor) === key) return;
    this.reorder(schema)?.placeAfter(key, anchor);
  }

  /** The original itself if nothing was changed. */
  finish(): RevealedBranch {
    if (!this.changed) return this.original;
    const { schema, marks } = this;
    const slots = fitted(this.slots);
    const branch = marks?.size ? { schema, slots, marks } : { schema, slots };
    return this.annotations ? this.annotated(branch, this.annotations) : branch;
  }

  private annotated(branch: Branch, annotations: Map<string, Annotations>): Branch {
    for (const target of annotations.keys()) {
      const child = childOfTarget(branch, target);
      if (child && childOf(branch, child.schema, child.key) === undefined)
        annotations.delete(target);
    }
    if (annotations.size === 0) return branch;
    return { ...branch, annotations };
  }

  private ownEntries(schema: RepeatedSchema): SortedCollection {
    const present = entriesIn(this, schema);
    if (present !== undefined && this.cloned?.has(present)) return present;
    const own = present?.clone() ?? SortedCollection.of(schema);
    (this.cloned ??= new Set()).add(own);
    this.slots[schema.slot] = own as Collection<Entry> as Slot;
    return own;
  }

  private mark(schema: DataSchema, key: string, mark: Mark | undefined): void {
    if (markOf(this, schema, key) === mark) return;
    this.changed = true;
    this.marks ??= new Map();
    let marks = this.marks.get(schema);
    if (marks === undefined || !this.cloned?.has(marks)) marks = marks?.clone() ?? treeMap();
    (this.cloned ??= new Set()).add(marks);
    if (mark === undefined) marks.delete(key);
    else marks.set(key, mark);
    if (marks.size === 0) this.marks.delete(schema);
    else this.marks.set(schema, marks);
  }
}

export function emptyBranch(schema: BranchSchema): Branch {
  return { schema, slots: [] };
}
