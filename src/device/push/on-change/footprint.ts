// Filtering a whole datastore at each commit would cost the datastore. So both versions are first
// cut down to what the commit touched, and only that is filtered and compared.
import { memo, type Paced } from '../../../base/index.js';
import {
  childOf,
  collectionOf,
  diff,
  entryKey,
  isBranch,
  isRepeated,
  keyOfStep,
  keysOf,
  pruned,
  type Branch,
  type Child,
  type List,
  type Path,
  type Slot,
} from '../../../data/index.js';
import type { DataSchema } from '../../../models/yang/index.js';

/** The part of a branch, or of a list, that must be looked at. */
export class Footprint {
  private isWhole = false;
  /** Of a branch by its children's schemas, and of a list by its entries' keys. */
  private readonly parts = new Map<DataSchema | string, Footprint>();

  get isEmpty(): boolean {
    return !this.isWhole && this.parts.size === 0;
  }

  /** Takes in the node at `path` with all that is below it. */
  add(path: Path): void {
    keysAlong(path).reduce<Footprint>((at, key) => (at.isWhole ? at : at.part(key)), this).isWhole =
      true;
  }

  covers(path: Path): boolean {
    const end = keysAlong(path).reduce<Footprint | undefined>(
      (at, key) => (at?.isWhole ? at : at?.parts.get(key)),
      this,
    );
    return end?.isWhole === true;
  }

  /** Takes in what differs between two roots, and whatever the filter selects by testing that. */
  *addChanges(before: Branch, after: Branch, tested: ReadonlySet<string>): Paced<void> {
    for (const { kind, path } of diff(before, after, { throughContainers: true })) {
      const testedAt = path.findIndex(({ schema }) => tested.has(schema.name));
      const last = path.at(-1)?.schema;
      // An entry's place is told by the selected entry before it, which may be far away.
      const isPlaced = (kind === 'create' || kind === 'move') && last && isUserOrdered(last);
      if (testedAt >= 0) this.add(path.slice(0, testedAt));
      else this.add(isPlaced ? [...path.slice(0, -1), { schema: last }] : path);
      yield;
    }
    this.addUnchangedEntries(after);
  }

  /** `branch` with only its leaves, what the filter tests, and the footprint. */
  *cut(branch: Branch, tested: ReadonlySet<string>): Paced<Branch> {
    if (this.isWhole) return branch;
    const slots: (Slot | undefined)[] = [];
    for (const node of branch.schema.children) {
      const [slot, part] = [branch.slots[node.slot], this.parts.get(node)];
      if (slot === undefined) continue;
      if (node.kind === 'leaf' || tested.has(node.name) || part?.isWhole) slots[node.slot] = slot;
      else if (part) slots[node.slot] = yield* part.cutChild(branch, node, tested);
    }
    return pruned(branch, slots);
  }

  private *cutChild(
    parent: Branch,
    node: DataSchema,
    tested: ReadonlySet<string>,
  ): Paced<Slot | undefined> {
    if (!isRepeated(node)) return yield* this.cut(parent.slots[node.slot] as Branch, tested);
    const entries: Child[] = [];
    for (const [key, part] of this.parts) {
      const entry = typeof key === 'string' ? childOf(parent, node, key) : undefined;
      if (entry !== undefined)
        entries.push(isBranch(entry) ? yield* part.cut(entry, tested) : entry);
      yield;
    }
    return entries.length > 0 ? collectionOf(node, entries as (Branch | string)[]) : undefined;
  }

  /**
   * Adds one untouched entry to each list. Otherwise a list that gains an entry would seem to have
   * been empty, and its parent to be new.
   */
  private addUnchangedEntries(branch: Branch): void {
    for (const [node, part] of this.isWhole ? [] : this.parts) {
      const slot = typeof node === 'string' ? undefined : branch.slots[node.slot];
      if (typeof node === 'string' || slot === undefined || part.isWhole) continue;
      if (node.kind === 'container') part.addUnchangedEntries(slot as Branch);
      if (node.kind !== 'list') continue;
      for (const [key, inner] of part.parts) {
        const entry = typeof key === 'string' && (slot as List).get(key);
        if (entry) inner.addUnchangedEntries(entry);
      }
      for (const entry of (slot as List).values()) {
        const key = entryKey(node, keysOf(entry));
        if (part.parts.has(key)) continue;
        part.part(key);
        break;
      }
    }
  }

  private part(key: DataSchema | string): Footprint {
    return memo(this.parts, key, () => new Footprint());
  }
}

export function isUserOrdered(node: DataSchema): boolean {
  return isRepeated(node) && node.userOrdered;
}

function keysAlong(path: Path): (DataSchema | string)[] {
  return path.flatMap((step) => (step.keys ? [step.schema, keyOfStep(step)] : [step.schema]));
}
