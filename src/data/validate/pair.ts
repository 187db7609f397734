import type { DataNode } from '../xpath/data-node.js';
import type { NodeSchema } from '../xpath/schema-nodes.js';

/** One place in the valid tree and in the changed one. */
export interface Pair {
  readonly parent: Pair | undefined;
  readonly schema: NodeSchema;
  readonly before: DataNode | undefined;
  readonly after: DataNode | undefined;
  /** The depth of the lowest of this node and its ancestors that both trees have; -1 for none. */
  readonly sharedDepth: number;
}

export function pairAbove(pair: Pair | undefined, schema: NodeSchema): Pair | undefined {
  return !pair || pair.schema === schema ? pair : pairAbove(pair.parent, schema);
}
