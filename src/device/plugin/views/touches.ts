import { containerOf, diff, listOf, type Branch } from '../../../data/index.js';
import type { Paced } from '../../../base/index.js';
import type { DataSchema } from '../../../models/yang/index.js';
import type { Route } from '../schema-paths.js';
import { changedEntries } from './changed-entries.js';
import { hasAny, isShared, type Roots, ROWS_PER_YIELD, unsharedNodes } from './changed-nodes.js';
import { parentHolding } from './holding.js';

/** Whether anything differs under `routes`. Finding out is long if much was rewritten unchanged. */
export function* touches(routes: readonly Route<DataSchema>[], roots: Roots): Paced<boolean> {
  let rows = 0;
  for (const route of routes) {
    if (isShared(route, roots.before.branch, roots.after.branch)) continue;
    for (const { before, after } of unsharedNodes(route.through, roots)) {
      if (yield* childDiffers(route.target, before?.branch, after?.branch)) return true;
      if (++rows % ROWS_PER_YIELD === 0) yield;
    }
  }
  return false;
}

function* childDiffers(schema: DataSchema, before?: Branch, after?: Branch): Paced<boolean> {
  const [was, is] = [before?.slots[schema.slot], after?.slots[schema.slot]];
  if (was === is) return false;
  if (schema.kind === 'container' && was && is) {
    for (const child of schema.children) {
      const inner = childDiffers(child, containerOf(before, schema), containerOf(after, schema));
      if (yield* inner) return true;
    }
    return false;
  }
  if (schema.kind !== 'list' || schema.userOrdered) {
    return hasAny(diff(parentHolding(schema, was), parentHolding(schema, is)));
  }
  let rows = 0;
  for (const [old, entry] of changedEntries(listOf(before, schema), listOf(after, schema))) {
    if (!old || !entry || hasAny(diff(old, entry))) return true;
    if (++rows % ROWS_PER_YIELD === 0) yield;
  }
  return false;
}
