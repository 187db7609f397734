import { BranchBuilder } from '../structure/branch-builder.js';
import { type Child, childOf, isRepeated } from '../structure/children.js';
import { mayRepeat } from '../structure/sorted-collection.js';
import type { Branch } from '../tree.js';
import { type EditNode, isWrite } from './edit-node.js';
import { WholeNode } from './whole-node.js';

/** So many are put together without a pause. */
const MOST_NODES = 64;

/**
 * What `node` makes where there is nothing yet, as in a bulk load. Undefined unless it is small
 * and only writes, each node once: then nothing can be refused, displaced or moved.
 */
export function newChild(node: EditNode, allowance = { nodes: MOST_NODES }): Child | undefined {
  if (node instanceof WholeNode) return node.whole;
  const { operation, modifiers, value, children } = node;
  if (!isWrite(operation) || modifiers !== undefined) return undefined;
  if (children.length === 0) return value;
  if ((allowance.nodes -= children.length) < 0) return undefined;
  const builder = new BranchBuilder(value as Branch);
  for (const child of children) {
    const { schema, key } = child;
    if (isRepeated(schema) && mayRepeat(schema)) return undefined;
    const made =
      childOf(builder, schema, key) === undefined ? newChild(child, allowance) : undefined;
    if (made === undefined) return undefined;
    builder.put(schema, key, made);
  }
  return builder.finish();
}
