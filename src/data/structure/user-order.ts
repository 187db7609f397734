import { type TreeMap, treeMap } from './tree-map.js';

/** The room left between appended entries. */
const STEP = 2 ** 24;
const HIGHEST_RANK = 2 ** 52;

/**
 * The order of an `ordered-by user` list: each key has an integer rank, with room between ranks.
 * When the room runs out only a neighbourhood is renumbered, which costs O(log n) ranks per
 * insertion over time (Dietz and Sleator's order maintenance).
 */
export class UserOrder {
  constructor(
    readonly ranks: TreeMap<string, number> = treeMap(),
    private readonly keyAt: TreeMap<number, string> = treeMap(),
  ) {}

  clone(): UserOrder {
    return new UserOrder(this.ranks.clone(), this.keyAt.clone());
  }

  keys(): Iterable<string> {
    return this.keyAt.values();
  }

  /** False if two keys have been given one rank. */
  get isSound(): boolean {
    return this.ranks.size === this.keyAt.size;
  }

  /** The key before `key`; the last one if `key` is undefined. */
  previous(key: string | undefined): string | undefined {
    return this.keyAt.nextLowerPair(key === undefined ? key : this.ranks.get(key))?.[1];
  }

  /** The key after `key`; the first one if `key` is undefined. */
  next(key: string | undefined): string | undefined {
    return this.keyAt.nextHigherPair(key === undefined ? key : this.ranks.get(key))?.[1];
  }

  delete(key: string): void {
    const rank = this.ranks.get(key);
    if (rank === undefined) return;
    this.ranks.delete(key);
    // While ranks are being restored one by one, another key may have taken this one already.
    if (this.keyAt.get(rank) === key) this.keyAt.delete(rank);
  }

  setRank(key: string, rank: number): void {
    this.delete(key);
    this.ranks.set(key, rank);
    this.keyAt.set(rank, key);
  }

  append(key: string): void {
    this.placeBetween(key, this.keyAt.maxKey(), undefined);
  }

  /** Puts `key` straight after `anchor`; first if `anchor` is undefined. */
  placeAfter(key: string, anchor: string | undefined): void {
    this.delete(key);
    const low = anchor === undefined ? undefined : this.ranks.get(anchor);
    this.placeBetween(key, low, this.keyAt.nextHigherKey(low));
  }

  private placeBetween(key: string, lower: number | undefined, higher: number | undefined): void {
    let [low, high, window] = [lower, higher, [key]];
    while (!hasRoom(low, high, window.length)) {
      const [before, after] = [[] as string[], [] as string[]];
      for (let taken = 0; taken < window.length; taken++) {
        if (low !== undefined) low = this.keyAt.nextLowerKey(this.take(low, before));
        if (high !== undefined) high = this.keyAt.nextHigherKey(this.take(high, after));
      }
      window = before.reverse().concat(window, after);
    }
    const span = (window.length + 1) * STEP;
    const start = low ?? (high === undefined ? -STEP : high - span);
    const gap = Math.floor(((high ?? start + span) - start) / (window.length + 1));
    window.forEach((each, index) => this.setRank(each, start + gap * (index + 1)));
  }

  private take(rank: number, taken: string[]): number {
    const key = this.keyAt.get(rank);
    if (key !== undefined) taken.push(key);
    return rank;
  }
}

function hasRoom(low: number | undefined, high: number | undefined, count: number): boolean {
  if (low !== undefined && high !== undefined) return high - low > count * count;
  return Math.abs(low ?? high ?? 0) + count * STEP < HIGHEST_RANK;
}
