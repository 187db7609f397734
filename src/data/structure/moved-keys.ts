import { longestRise } from './longest-rise.js';
import { differingKeys } from './tree-map.js';
import type { UserOrder } from './user-order.js';

/** Those of `keys` that `order` has, in that order. */
export function inOrder(order: UserOrder, keys: Iterable<string>): string[] {
  const ranked: { key: string; rank: number }[] = [];
  for (const key of keys) {
    const rank = order.ranks.get(key);
    if (rank !== undefined) ranked.push({ key, rank });
  }
  return ranked.sort((a, b) => a.rank - b.rank).map(({ key }) => key);
}

/** For each of `keys`, the nearest key before it that is not one of them. */
function fixedPredecessors(
  order: UserOrder,
  keys: Iterable<string>,
): Map<string, string | undefined> {
  const fixed = new Map<string, string | undefined>();
  for (const key of inOrder(order, keys)) {
    const previous = order.previous(key);
    fixed.set(key, previous !== undefined && fixed.has(previous) ? fixed.get(previous) : previous);
  }
  return fixed;
}

/**
 * The keys of both orders that changed place. One that was only renumbered did not, nor did one
 * that only passed `hidden` keys.
 */
export function movedKeys(
  before?: UserOrder,
  after?: UserOrder,
  hidden: () => readonly string[] = () => [],
): Set<string> {
  if (before === undefined || after === undefined) return new Set();
  const reranked = differingKeys(before.ranks, after.ranks);
  const common = reranked.filter((key) => before.ranks.has(key) && after.ranks.has(key));
  if (common.length === 0) return new Set();
  const ignored = new Set(hidden());
  const kept = common.filter((key) => !ignored.has(key));
  const loose = new Set([...reranked, ...ignored]);
  const [was, is] = [fixedPredecessors(before, loose), fixedPredecessors(after, loose)];
  const inSameGap = inOrder(after, kept).filter((key) => was.get(key) === is.get(key));
  const unmoved = longestRise(inSameGap, (key) => before.ranks.get(key) ?? 0);
  return new Set(kept.filter((key) => !unmoved.has(key)));
}
