import type { DataSchema } from '../models/yang/index.js';

export interface PathStep {
  readonly schema: DataSchema;
  /** A list entry's key values, or a leaf-list entry's value. Absent for the list as a whole. */
  readonly keys?: readonly string[];
}

/** The way from the root to a node. */
export type Path = readonly PathStep[];

/** The most characters of a client's name or value that an error or an event repeats. */
export const LONGEST_ECHO = 4096;

/** `path`, or if it has a key too long to repeat, the way to that entry's list. */
export function withoutHugeKeys(path: Path): Path {
  const cut = path.findIndex(({ keys = [] }) => keys.some(({ length }) => length > LONGEST_ECHO));
  const list = path[cut]?.schema;
  return list ? [...path.slice(0, cut), { schema: list }] : path;
}
