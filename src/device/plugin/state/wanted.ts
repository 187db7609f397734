import type { DataSchema, ListSchema, Schema } from '../../../models/yang/index.js';

/** Whether a request may read a node, of any depth, or something below it. */
export type Wanted = ((node: DataSchema) => boolean) & {
  /** The canonical keys of the only entries that it may read; undefined if it may read any. */
  readonly keysOf?: (
    list: ListSchema,
    schema: Schema,
  ) => readonly (readonly string[])[] | undefined;
};

export const EVERYTHING: Wanted = () => true;
