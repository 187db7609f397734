import type { Paced } from '../../base/index.js';
import { compareKeys, treeMap, type TreeMap } from '../structure/tree-map.js';
import { treeSetOf } from '../structure/tree-set.js';

/** XML cannot carry this character, so no value holds it. */
const END_OF_TERM = '\x02';

/** The values of several columns as one term. */
export function termOf(values: readonly string[]): string {
  return values.length === 1 ? (values[0] as string) : values.join('\0');
}

/** Items filed under terms. It clones in constant time, and only a clone is ever changed. */
export class MultiMap {
  constructor(private readonly pairs: TreeMap<string, undefined> = treeMap()) {}

  get isEmpty(): boolean {
    return this.pairs.isEmpty;
  }

  clone(): MultiMap {
    return new MultiMap(this.pairs.clone());
  }

  /** Moves `item` from some terms to others. */
  refile(item: string, from: readonly string[], to: readonly string[]): void {
    for (const term of from) this.pairs.delete(pairOf(term, item));
    for (const term of to) this.pairs.set(pairOf(term, item), undefined);
  }

  itemsUnder(term: string, itemStart = ''): Iterable<string> {
    return this.itemsUnderTermsFrom(pairOf(term, itemStart));
  }

  /** The items of every term that begins with `start`. */
  *itemsUnderTermsFrom(start: string): Iterable<string> {
    for (const pair of this.pairs.keys(start)) {
      if (!pair.startsWith(start)) return;
      yield pair.slice(pair.indexOf(END_OF_TERM) + 1);
    }
  }
}

/** Makes a `MultiMap` of many items at once. */
export class MultiMapBuilder {
  private readonly pairs: string[] = [];

  file(item: string, terms: readonly string[]): void {
    for (const term of terms) this.pairs.push(pairOf(term, item));
  }

  *finish(): Paced<MultiMap> {
    return new MultiMap(yield* treeSetOf<string>(this.pairs, compareKeys));
  }
}

/** Joined rather than added, since a flat string is smaller and compares faster. */
function pairOf(term: string, item: string): string {
  return [term, item].join(END_OF_TERM);
}
