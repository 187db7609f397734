import type { DataSchema } from '../../../models/yang/schema.js';

/** Whether a request may read a node, of any depth, or something below it. */
export type Wanted = (node: DataSchema) => boolean;

export const EVERYTHING: Wanted = () => true;
