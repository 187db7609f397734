import type { Axis, DataSchema } from '../../models/yang/index.js';
import { columnOf, dataNode, isText, type DataNode } from './data-node.js';
import type { Tree } from './plan.js';
import { childrenOf } from './schema-nodes.js';

/** Which subtrees a walk needs to enter. Without it, all are entered, text nodes included. */
export type Wanted = ((schema: DataSchema) => boolean) | undefined;

type Walk = (node: DataNode, tree: Tree, wanted: Wanted) => Iterable<DataNode>;

function* children(node: DataNode, tree: Tree, wanted: Wanted): Iterable<DataNode> {
  if (tree.graft?.parent && tree.order.compare(tree.graft.parent, node) === 0) yield tree.graft;
  if (columnOf(node) && !wanted && !isText(node) && node.content !== '') {
    yield dataNode(node, node.schema, node.content);
  }
  const schemas = childrenOf(node.schema);
  tree.budget.spend(schemas.length >> 3);
  for (const schema of schemas) if (!wanted || wanted(schema)) yield* tree.instances(node, schema);
}

/** Without recursion, so that a node costs the same at any depth. */
function* descendants(node: DataNode, tree: Tree, wanted: Wanted): Iterable<DataNode> {
  const open = [children(node, tree, wanted)[Symbol.iterator]()];
  for (let innermost; (innermost = open.at(-1));) {
    const next = innermost.next();
    if (next.done) {
      open.pop();
      continue;
    }
    yield next.value;
    if (!wanted || !columnOf(next.value))
      open.push(children(next.value, tree, wanted)[Symbol.iterator]());
  }
}

function* subtree(node: DataNode, tree: Tree, wanted: Wanted): Iterable<DataNode> {
  yield node;
  yield* descendants(node, tree, wanted);
}

function* upFrom(node: DataNode | undefined): Iterable<DataNode> {
  for (let at = node; at; at = at.parent) yield at;
}

/** The siblings after `node` (1) or before it (-1), in document order. */
function siblings(side: 1 | -1): Walk {
  return function* (node, tree, wanted) {
    for (const sibling of node.parent ? children(node.parent, tree, wanted) : []) {
      tree.budget.spend(1);
      if (Math.sign(tree.order.compare(sibling, node)) === side) yield sibling;
      else if (side < 0) return;
    }
  };
}

function beyond(side: 1 | -1): Walk {
  const siblingsOf = siblings(side);
  return function* (node, tree, wanted) {
    const levels = [...upFrom(node)];
    for (const level of side > 0 ? levels : levels.reverse()) {
      for (const sibling of siblingsOf(level, tree, wanted)) yield* subtree(sibling, tree, wanted);
    }
  };
}

/** The nodes of each axis in document order. YANG data has no attribute or namespace nodes. */
export const WALKS: Readonly<Record<Axis, Walk>> = {
  self: (node) => [node],
  parent: ({ parent }) => (parent ? [parent] : []),
  child: children,
  descendant: descendants,
  'descendant-or-self': subtree,
  ancestor: (node) => [...upFrom(node.parent)].reverse(),
  'ancestor-or-self': (node) => [...upFrom(node)].reverse(),
  'following-sibling': siblings(1),
  'preceding-sibling': siblings(-1),
  following: beyond(1),
  preceding: beyond(-1),
  attribute: () => [],
  namespace: () => [],
};

export function isReverse(axis: Axis): boolean {
  return axis.startsWith('ancestor') || axis.startsWith('preceding');
}
