import type { Paced } from '../../base/index.js';
import type { DataSchema } from '../../models/yang/index.js';
import type { Path } from '../path.js';
import { BranchBuilder } from '../structure/branch-builder.js';
import { childOf, keysIn, stepTo } from '../structure/children.js';
import { displacedCases } from '../structure/choices.js';
import { isInactive, isNonPresence, markOf } from '../structure/inactive.js';
import type { Pace } from '../structure/pace.js';
import type { Branch } from '../tree.js';
import type { BranchEdit } from './edit-node.js';
import { holdsHidden } from './refusals.js';

/** Takes nodes out of a branch, without ever losing one that is hidden from the client. */
export class Remover {
  constructor(
    private readonly withInactive: boolean,
    private readonly pace: Pace,
  ) {}

  /** `above` is the path of the builder's branch. */
  *remove(builder: BranchBuilder, schema: DataSchema, key: string, above: Path): Paced<void> {
    const mark = this.withInactive ? undefined : markOf(builder, schema, key);
    if (mark === undefined) builder.put(schema, key, undefined);
    if (mark !== 'holds-inactive') return;
    const holder = childOf(builder, schema, key) as Branch;
    const path = [...above, stepTo(schema, holder)];
    if (!isNonPresence(schema)) throw holdsHidden(path);
    const inner = new BranchBuilder(holder);
    for (const child of holder.schema.children) yield* this.removeAll(inner, child, path);
    builder.put(schema, key, inner.finish());
  }

  /** Removes what a replacement does not name. */
  *removeUnnamed(builder: BranchBuilder, edit: BranchEdit, path: Path): Paced<void> {
    const named = new Map<DataSchema, Set<string>>();
    for (const { schema, key } of edit.children) {
      named.set(schema, (named.get(schema) ?? new Set<string>()).add(key));
      if (this.pace.isDue()) yield;
    }
    for (const schema of builder.schema.children) {
      if (builder.slots[schema.slot] === undefined) continue;
      if (edit.value.slots[schema.slot] !== undefined) continue;
      const keys = named.get(schema);
      yield* this.removeAll(builder, schema, path, keys && ((key) => keys.has(key)));
    }
  }

  /** Removes the cases that new nodes displace. Inactive nodes belong to no case, and stay. */
  *removeDisplaced(builder: BranchBuilder, before: Branch, path: Path): Paced<void> {
    for (const schema of displacedCases(builder, before).flatMap(({ nodes }) => nodes)) {
      yield* this.removeAll(builder, schema, path, (key) => isInactive(builder, schema, key));
    }
  }

  private *removeAll(
    builder: BranchBuilder,
    schema: DataSchema,
    above: Path,
    isSpared?: (key: string) => boolean,
  ): Paced<void> {
    if (isSpared === undefined && (this.withInactive || !builder.marks?.has(schema))) {
      builder.clear(schema);
    }
    for (const key of Array.from(keysIn(builder, schema))) {
      if (!isSpared?.(key)) yield* this.remove(builder, schema, key, above);
      if (this.pace.isDue()) yield;
    }
  }
}
