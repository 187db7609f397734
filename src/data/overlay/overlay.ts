import type { DataSchema } from '../../models/yang/index.js';
import { pruned } from '../nodes.js';
import type { Branch, List, Slot } from '../tree.js';
import { MergedList } from './merged-list.js';

/**
 * The trees as one. Lists are merged entry by entry as they are read, and what only one tree has
 * is shared. Where several set a leaf or leaf-list, the last wins if it is state and the first if it
 * is configuration. Only the first tree may hold inactive nodes.
 */
export function overlay(first: Branch, ...others: readonly Branch[]): Branch {
  return others.reduce(mergeBranches, first);
}

function mergeBranches(under: Branch, over: Branch): Branch {
  if (under === over) return under;
  const slots = under.schema.children.map((schema) => {
    const [below, above] = [under.slots[schema.slot], over.slots[schema.slot]];
    if (below === undefined || above === undefined || below === above) return below ?? above;
    return mergeSlots(schema, below, above);
  });
  return pruned(under, slots);
}

function mergeSlots(schema: DataSchema, under: Slot, over: Slot): Slot {
  if (schema.kind === 'container') return mergeBranches(under as Branch, over as Branch);
  if (schema.kind !== 'list') return schema.config ? under : over;
  return new MergedList(schema, under as List, over as List, mergeBranches);
}
