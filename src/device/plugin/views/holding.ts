import { branchOf, type Branch, type Slot } from '../../../data/index.js';
import type { DataSchema } from '../../../models/yang/index.js';

/** A parent of `schema` with no other child. */
export function parentHolding(schema: DataSchema, slot: Slot | undefined): Branch {
  const slots: (Slot | undefined)[] = [];
  slots[schema.slot] = slot;
  return branchOf(schema.parent, slots);
}

/** A root with nothing but one node, which is not inside a list, and the containers around it. */
export function treeHolding(schema: DataSchema, slot: Slot): Branch {
  const parent = parentHolding(schema, slot);
  return schema.parent.kind === 'container' ? treeHolding(schema.parent, parent) : parent;
}
