import type { Branch, List } from '../tree.js';

/** A list that holds no entries of its own, but computes them from other lists. */
export abstract class ListView implements List {
  constructor(
    readonly sources: readonly List[],
    /** The slots that the view may fill in an entry although no source does. */
    readonly derivedSlots: readonly number[] = [],
  ) {}

  abstract readonly size: number;
  abstract get(key: string): Branch | undefined;
  abstract values(): Iterable<Branch>;
}

/**
 * The concrete lists whose keys together are the keys of `list`. One that has not changed keeps its
 * identity from view to view, so whoever indexes it can follow it with `diffEntries`.
 */
export function sourcesOf(list: List): readonly List[] {
  return list instanceof ListView ? list.sources.flatMap(sourcesOf) : [list];
}

/** The slots that an entry of `list` may have although no entry of its sources does. */
export function derivedSlotsOf(list: List): readonly number[] {
  if (!(list instanceof ListView)) return [];
  return [...list.derivedSlots, ...list.sources.flatMap(derivedSlotsOf)];
}
