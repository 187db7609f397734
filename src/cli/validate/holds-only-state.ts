import { readDataFile } from '../../codec/index.js';
import { containerOf, listOf, type Branch } from '../../data/index.js';
import type { Schema } from '../../models/yang/index.js';

/** For each value but the keys of lists, whether it is state. */
function* areState(branch: Branch): Generator<boolean> {
  for (const child of branch.schema.children) {
    const isKey = child.kind === 'leaf' && child.isKey;
    if (isKey || branch.slots[child.slot] === undefined) continue;
    const container = child.kind === 'container' && containerOf(branch, child);
    if (!child.config) yield true;
    else if (container) yield* areState(container);
    else if (child.kind !== 'list') yield false;
    else for (const entry of listOf(branch, child)?.values() ?? []) yield* areState(entry);
  }
}

/** Whether a file is valid state, and so cannot be meant as a configuration. */
export function holdsOnlyState(file: string, schema: Schema): boolean {
  try {
    const kinds = new Set(areState(readDataFile(file, schema, { state: true })));
    return kinds.has(true) && !kinds.has(false);
  } catch {
    return false;
  }
}
