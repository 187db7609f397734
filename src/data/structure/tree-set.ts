import type btree from 'sorted-btree';
import loading from 'sorted-btree/extended/bulkLoad.js';
import type { Paced } from '../../base/index.js';
import { NODE_SIZE } from './tree-map.js';

type Order<Item> = (a: Item, b: Item) => number;

const ITEMS_PER_TURN = 2048;

/** A sorted set of `items`. Much sooner made than by one `set` after another, and smaller. */
export function* treeSetOf<Item>(
  items: readonly Item[],
  compare: Order<Item>,
): Paced<btree.default<Item, undefined>> {
  const keys = yield* sortedOnce(items, compare);
  return loading.bulkLoad(keys, new Array<undefined>(keys.length), NODE_SIZE, compare);
}

/** A merge sort that can pause. Of equal items it keeps the last. */
function* sortedOnce<Item>(items: readonly Item[], compare: Order<Item>): Paced<Item[]> {
  if (items.length > ITEMS_PER_TURN) {
    const middle = items.length >> 1;
    const first = yield* sortedOnce(items.slice(0, middle), compare);
    return yield* merged(first, yield* sortedOnce(items.slice(middle), compare), compare);
  }
  if (items.length > ITEMS_PER_TURN / 4) yield;
  const isBeforeNext = (item: Item, at: number, all: readonly Item[]): boolean =>
    at === all.length - 1 || compare(item, all[at + 1] as Item) < 0;
  return items.every(isBeforeNext) ? items.slice() : items.toSorted(compare).filter(isBeforeNext);
}

function* merged<Item>(first: Item[], second: Item[], compare: Order<Item>): Paced<Item[]> {
  if (compare(first.at(-1) as Item, second[0] as Item) < 0) return first.concat(second);
  const items: Item[] = [];
  let [i, j] = [0, 0];
  while (i < first.length && j < second.length) {
    const order = compare(first[i] as Item, second[j] as Item);
    items.push((order < 0 ? first[i] : second[j]) as Item);
    if (order <= 0) i++;
    if (order >= 0) j++;
    if (items.length % ITEMS_PER_TURN === 0) yield;
  }
  return items.concat(first.slice(i), second.slice(j));
}
