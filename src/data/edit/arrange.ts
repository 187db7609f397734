import type { Paced } from '../../base/index.js';
import type { BranchBuilder } from '../structure/branch-builder.js';
import { isRepeated, orderIn } from '../structure/children.js';
import type { RepeatedSchema } from '../structure/entry-key.js';
import { longestRise } from '../structure/longest-rise.js';
import { type BranchEdit, isRemoval, type Placement } from './edit-node.js';
import type { Pace } from '../structure/pace.js';

/** Moves an entry that is in the list, as is its anchor. */
export function place(
  builder: BranchBuilder,
  schema: RepeatedSchema,
  key: string,
  { where, anchor }: Placement,
): void {
  if (anchor === key) return;
  const goesAfter = where === 'first' || where === 'after';
  builder.placeAfter(schema, key, goesAfter ? anchor : orderIn(builder, schema)?.previous(anchor));
}

/** Gives user-ordered lists the order of the edit that replaces them, moving the fewest entries. */
export function* arrangeAsGiven(builder: BranchBuilder, edit: BranchEdit, pace: Pace): Paced<void> {
  for (const schema of builder.schema.children) {
    const ranks = orderIn(builder, schema)?.ranks;
    if (ranks === undefined || !isRepeated(schema)) continue;
    const ranked = new Map<string, number>();
    for (const node of edit.children) {
      const rank =
        node.schema === schema && !isRemoval(node.operation) ? ranks.get(node.key) : undefined;
      if (rank !== undefined) ranked.set(node.key, rank);
      if (pace.isDue()) yield;
    }
    const unmoved = longestRise(ranked.keys(), (key) => ranked.get(key) ?? 0);
    let previous: string | undefined;
    for (const key of ranked.keys()) {
      if (!unmoved.has(key)) builder.placeAfter(schema, key, previous);
      previous = key;
      if (pace.isDue()) yield;
    }
  }
}
