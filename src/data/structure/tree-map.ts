import btree from 'sorted-btree';
import diffing from 'sorted-btree/extended/diffAgainst.js';

/** A sorted map that clones in constant time. */
export type TreeMap<Key, Value> = btree.default<Key, Value>;

const NODE_SIZE = 32;

function compare(a: string | number, b: string | number): number {
  return a < b ? -1 : a === b ? 0 : 1;
}

export function treeMap<Key extends string | number, Value>(): TreeMap<Key, Value> {
  return new btree.default<Key, Value>(undefined, compare, NODE_SIZE);
}

/** In ascending order, the keys whose values differ. Nodes that the maps share are skipped. */
export function differingKeys<Value>(
  a: TreeMap<string, Value> | undefined,
  b: TreeMap<string, Value> | undefined,
): string[] {
  if (a === b) return [];
  if (a === undefined || b === undefined) return (a ?? b)?.keysArray() ?? [];
  const keys: string[] = [];
  const note = (key: string): void => void keys.push(key);
  diffing.default(a, b, note, note, note);
  return keys.reverse();
}

/** The keys of two ascending runs, as one. */
export function unitedKeys(a: readonly string[], b: readonly string[]): readonly string[] {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const united: string[] = [];
  for (let i = 0, j = 0; ;) {
    const [left, right] = [a[i], b[j]];
    const next = left === undefined || (right !== undefined && right < left) ? right : left;
    if (next === undefined) return united;
    if (next === left) i++;
    if (next === right) j++;
    united.push(next);
  }
}
