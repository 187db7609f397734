// Edits of one node, for protocols that name it by a path.
import type { RootSchema } from '../../models/yang/index.js';
import { keyOfStep } from '../nodes.js';
import type { Path, PathStep } from '../path.js';
import type { Child } from '../structure/children.js';
import {
  type BranchEdit,
  type EditNode,
  type Modifiers,
  type NodeOperation,
  type Placement,
  plainLeavesOf,
} from './edit-node.js';

/** A node that names `step` and gives no content, as to delete it or move it. */
export function bareNode(
  step: PathStep,
  operation: NodeOperation,
  modifiers?: Modifiers,
): EditNode {
  const { schema, keys = [] } = step;
  const value = 'children' in schema ? { schema, slots: keys } : keys[0];
  return { schema, key: keyOfStep(step), operation, value, children: [], modifiers };
}

export function placedAt(node: EditNode, insert: Placement): EditNode {
  const { schema, key, operation, value, children, modifiers } = node;
  return { schema, key, operation, value, children, modifiers: { ...modifiers, insert } };
}

/** The children of an edit, with a node for each plain leaf too. */
export function editNodesOf(edit: BranchEdit): EditNode[] {
  const leaves = plainLeavesOf(edit).map((schema) => ({
    ...bareNode({ schema }, edit.operation),
    value: edit.value.slots[schema.slot] as Child,
  }));
  return [...leaves, ...edit.children];
}

/**
 * The edit that applies `children` below `path`. With 'none' the nodes on the way must exist, and
 * with 'merge' they are made.
 */
export function editBelow(
  root: RootSchema,
  path: Path,
  children: readonly EditNode[],
  operation: 'none' | 'merge',
): BranchEdit {
  const nested = path.reduceRight(
    (inner, step) => [{ ...bareNode(step, operation), children: inner }],
    children,
  );
  return { operation, value: { schema: root, slots: [] }, children: nested };
}
