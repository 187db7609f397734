import type { Paced } from '../../base/index.js';
import type { DataNode } from './data-node.js';
import { evaluate, isTrue, movedTo, type Context, type NodeSet, type Plan } from './plan.js';

/** Applies predicates that may count nodes (XPath 1.0 section 2.4). */
export function* filtered(
  nodes: NodeSet,
  predicates: readonly Plan[],
  outer: Context,
): Paced<NodeSet> {
  let passing = nodes;
  for (const predicate of predicates) {
    const next = [];
    for (const [index, node] of passing.entries()) {
      const value = yield* evaluate(predicate, movedTo(outer, node, index + 1, passing.length));
      if (typeof value === 'number' ? value === index + 1 : isTrue(value)) next.push(node);
    }
    passing = next;
  }
  return passing;
}

/** Applies a predicate that does not count nodes; undefined if that takes `slowlySatisfies`. */
export function quicklySatisfies(node: DataNode, predicate: Plan | undefined, outer: Context) {
  if (!predicate) return true;
  const value = predicate.quick(movedTo(outer, node));
  return value === undefined ? undefined : isTrue(value);
}

export function* slowlySatisfies(
  node: DataNode,
  predicate: Plan | undefined,
  outer: Context,
): Paced<boolean> {
  return !predicate || isTrue(yield* predicate.run(movedTo(outer, node)));
}
