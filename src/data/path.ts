import type { DataSchema } from '../yang/schema.js';

export interface PathStep {
  readonly schema: DataSchema;
  /** A list entry's key values, or a leaf-list entry's value. Absent for the list as a whole. */
  readonly keys?: readonly string[];
}

/** The way from the root to a node. */
export type Path = readonly PathStep[];
