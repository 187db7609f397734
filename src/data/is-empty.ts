import type { Branch } from './tree.js';

/** Whether `branch` has no active child. */
export function isEmpty(branch: Branch): boolean {
  return branch.slots.every((slot) => slot === undefined);
}
