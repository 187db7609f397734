/** The one empty list. Most lists in a schema are empty, and a vendor's has a million nodes. */
export const NONE: readonly never[] = [];

/** `a` and then `b`, as one of the two where the other is empty. */
export function joined<Item>(a: readonly Item[], b: readonly Item[]): readonly Item[] {
  if (b.length === 0) return a;
  return a.length === 0 ? b : a.concat(b);
}
