import btree from 'sorted-btree';
import loading from 'sorted-btree/extended/bulkLoad.js';
import diffing from 'sorted-btree/extended/diffAgainst.js';

/** A sorted map that clones in constant time. */
export type TreeMap<Key, Value> = btree.default<Key, Value>;

export const NODE_SIZE = 32;

export function compareKeys(a: string | number, b: string | number): number {
  return a < b ? -1 : a === b ? 0 : 1;
}

export function treeMap<Key extends string | number, Value>(): TreeMap<Key, Value> {
  return new btree.default<Key, Value>(undefined, compareKeys, NODE_SIZE);
}

/** Much sooner made than by one `set` after another, and smaller. The keys are distinct. */
export function treeMapOf<Value>(keys: string[], values: Value[]): TreeMap<string, Value> {
  const keyAt = (at: number): string => keys[at] as string;
  if (keys.every((key, at) => at === 0 || keyAt(at - 1) < key))
    return loading.bulkLoad<string, Value>(keys, values, NODE_SIZE, compareKeys);
  const order = keys.map((_, at) => at).sort((a, b) => (keyAt(a) < keyAt(b) ? -1 : 1));
  const sortedValues = order.map((at) => values[at] as Value);
  return loading.bulkLoad<string, Value>(order.map(keyAt), sortedValues, NODE_SIZE, compareKeys);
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
