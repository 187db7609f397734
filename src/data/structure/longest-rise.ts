/** The most items that can be kept, in their order, so that their `rank` rises. O(n log n). */
export function longestRise<Item>(items: Iterable<Item>, rank: (item: Item) => number): Set<Item> {
  interface Link {
    readonly item: Item;
    readonly rank: number;
    readonly previous: Link | undefined;
  }
  const ends: Link[] = [];
  for (const item of items) {
    const value = rank(item);
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle]?.rank ?? Infinity) < value) low = middle + 1;
      else high = middle;
    }
    ends[low] = { item, rank: value, previous: low === 0 ? undefined : ends[low - 1] };
  }
  const kept = new Set<Item>();
  for (let link = ends.at(-1); link !== undefined; link = link.previous) kept.add(link.item);
  return kept;
}
