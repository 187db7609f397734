import { entriesIn, entryKey, type Branch, type List } from '../../../data/index.js';
import type { ListSchema } from '../../../models/yang/index.js';
import { parentHolding } from './holding.js';

/** The entries whose first keys are `keys`, which are fewer than the list has, in key order. */
export function* entriesStartingWith(
  schema: ListSchema,
  list: List,
  keys: readonly string[],
): Iterable<Branch> {
  // An entry key is its values, in order, with a NUL between them.
  const padded = entryKey(schema, keys);
  let end = 0;
  for (let count = keys.length; count > 0; count--) end = padded.indexOf('\0', end) + 1;
  const prefix = padded.slice(0, end);
  for (const key of entriesIn(parentHolding(schema, list), schema)?.entries.keys(prefix) ?? []) {
    if (!key.startsWith(prefix)) return;
    const active = list.get(key);
    if (active) yield active;
  }
}
