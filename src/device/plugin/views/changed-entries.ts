import { diffEntries, type Branch, type List } from '../../../data/index.js';

export type Pair = readonly [before: Branch | undefined, after: Branch | undefined];

const MOST_REMEMBERED = 256;

/** A memo of a pure function, by `before` and `after`; it lasts only while both lists do. */
const smallDiffs = new WeakMap<List, WeakMap<List, readonly Pair[]>>();

/** `diffEntries`, done once for all the indexes and rules that follow the same small change. */
export function changedEntries(before: List | undefined, after: List | undefined): Iterable<Pair> {
  if (!before || !after || before === after) return diffEntries(before, after);
  return smallDiffs.get(before)?.get(after) ?? remembered(before, after);
}

function* remembered(before: List, after: List): Iterable<Pair> {
  const pairs: Pair[] = [];
  for (const pair of diffEntries(before, after)) {
    if (pairs.length <= MOST_REMEMBERED) pairs.push(pair);
    yield pair;
  }
  if (pairs.length <= MOST_REMEMBERED) smallDiffs.set(before, new WeakMap([[after, pairs]]));
}
