import type { Paced } from '../../base/index.js';
import { WALKS } from './axes.js';
import { columnOf, valueOf, type DataNode } from './data-node.js';
import {
  evaluate,
  nodesOf,
  type Context,
  type NodeSet,
  type Plan,
  type Tree,
  type Value,
} from './plan.js';

/** The nodes of a plan, or only the first, each with its string-value as its content. */
export class WithText implements Plan {
  constructor(
    private readonly plan: Plan,
    private readonly count: 'first' | 'all',
  ) {}

  quick(context: Context): NodeSet | undefined {
    const value = this.plan.quick(context);
    const nodes = value === undefined ? undefined : this.wanted(value);
    return nodes?.every(columnOf) ? nodes : undefined;
  }

  *run(context: Context): Paced<NodeSet> {
    const nodes = [];
    for (const node of this.wanted(yield* evaluate(this.plan, context))) {
      nodes.push(
        columnOf(node) ? node : { ...node, content: yield* textBelow(node, context.tree) },
      );
    }
    return nodes;
  }

  private wanted(value: Value): NodeSet {
    const nodes = nodesOf(value);
    return this.count === 'first' && nodes.length > 1 ? nodes.slice(0, 1) : nodes;
  }
}

function* textBelow(branch: DataNode, tree: Tree): Paced<string> {
  const texts = [];
  for (const node of WALKS.descendant(branch, tree, () => true)) {
    tree.budget.spend(valueOf(node).length >> 3);
    if (tree.budget.tick()) yield;
    texts.push(valueOf(node));
  }
  return texts.join('');
}
