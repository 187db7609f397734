import type { Paced } from '../../base/index.js';
import type { BranchSchema } from '../../models/yang/index.js';
import { diffEntries } from '../diff.js';
import type { Branch, List } from '../tree.js';

const BRANCHES_PER_PAUSE = 1024;

/** The kinds of branch that `after` has where it differs from `before`. */
export function* usedBranches(before: Branch | undefined, after: Branch): Paced<Set<BranchSchema>> {
  const used = new Set<BranchSchema>();
  let count = 0;
  function* visit(was: Branch | undefined, is: Branch): Paced<void> {
    if (++count % BRANCHES_PER_PAUSE === 0) yield;
    used.add(is.schema);
    for (const { kind, slot } of is.schema.children) {
      const [old, present] = [was?.slots[slot], is.slots[slot]];
      if (present === undefined || present === old) continue;
      if (kind === 'container') yield* visit(old as Branch | undefined, present as Branch);
      if (kind !== 'list') continue;
      for (const [oldEntry, entry] of diffEntries(old as List | undefined, present as List)) {
        if (entry) yield* visit(oldEntry, entry);
      }
    }
  }
  yield* visit(before, after);
  return used;
}
