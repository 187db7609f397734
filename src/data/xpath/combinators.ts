// Plans that are made of other plans.
import type { Work } from '../../work/work.js';
import { WALKS } from './axes.js';
import { columnOf, valueOf, type DataNode } from './data-node.js';
import { evaluate, isTrue, nodesOf } from './plan.js';
import type { Context, NodeSet, Plan, Tree, Value } from './plan.js';

/** Applies a function to the values of `operands`. */
export function applying(
  operands: readonly Plan[],
  apply: (values: readonly Value[], context: Context) => Value,
): Plan {
  const finish = (values: readonly Value[], context: Context): Value => {
    context.tree.budget.spend(values.reduce<number>((steps, value) => steps + weightOf(value), 0));
    return apply(values, context);
  };
  return {
    quick(context) {
      if (context.tree.budget.isSliceOver) return undefined;
      const values = [];
      for (const operand of operands) {
        const value = operand.quick(context);
        if (value === undefined) return undefined;
        values.push(value);
      }
      return finish(values, context);
    },
    *run(context) {
      const values = [];
      for (const operand of operands) values.push(yield* evaluate(operand, context));
      return finish(values, context);
    },
  };
}

/** A long value costs more to compare or convert than a short one. */
function weightOf(value: Value): number {
  if (typeof value === 'string') return 1 + (value.length >> 6);
  if (typeof value !== 'object') return 1;
  return value.reduce((steps, node) => steps + 1 + (valueOf(node).length >> 6), 0);
}

/** `or` stops at the first operand that is true, and `and` at the first that is false. */
export function stoppingAt(decisive: boolean, operands: readonly Plan[]): Plan {
  return {
    quick(context) {
      for (const operand of operands) {
        const value = operand.quick(context);
        if (value === undefined) return undefined;
        if (isTrue(value) === decisive) return decisive;
      }
      return !decisive;
    },
    *run(context) {
      for (const operand of operands) {
        if (isTrue(yield* evaluate(operand, context)) === decisive) return decisive;
      }
      return !decisive;
    },
  };
}

export function slowly(run: Plan['run']): Plan {
  return { quick: () => undefined, run };
}

export function unionOf(operands: readonly Plan[]): Plan {
  return slowly(function* (context) {
    const found = new Gathering(context.tree);
    for (const operand of operands) {
      for (const node of nodesOf(yield* evaluate(operand, context))) found.nodes.push(node);
      yield* found.tidy();
    }
    return yield* found.finish();
  });
}

const UNTIDY_NODES = 10_000;

/** Nodes on their way to a node-set. Repeats are dropped as it grows, to bound its memory. */
export class Gathering {
  nodes: DataNode[] = [];
  private tidySize = 0;

  constructor(private readonly tree: Tree) {}

  *tidy(): Work<void> {
    if (this.nodes.length < 2 * this.tidySize + UNTIDY_NODES) return;
    this.nodes = [...(yield* this.finish())];
    this.tidySize = this.nodes.length;
  }

  finish(): Work<NodeSet> {
    return this.tree.order.sort(this.nodes);
  }
}

/** Evaluates `plan`, whose value is the same at every node, once for each tree. */
export function once(plan: Plan): Plan {
  return {
    quick: ({ tree }) => tree.constants.get(plan),
    *run(context) {
      const value = yield* evaluate(plan, context);
      context.tree.constants.set(plan, value);
      return value;
    },
  };
}

/** The nodes of `plan`, or only the first, each with its string-value as its content. */
export function withText(plan: Plan, count: 'first' | 'all'): Plan {
  const wanted = (nodes: NodeSet) =>
    count === 'first' && nodes.length > 1 ? nodes.slice(0, 1) : nodes;
  return {
    quick(context) {
      const value = plan.quick(context);
      return value !== undefined && wanted(nodesOf(value)).every(columnOf)
        ? wanted(nodesOf(value))
        : undefined;
    },
    *run(context) {
      const nodes = [];
      for (const node of wanted(nodesOf(yield* evaluate(plan, context)))) {
        nodes.push(
          columnOf(node) ? node : { ...node, content: yield* textBelow(node, context.tree) },
        );
      }
      return nodes;
    },
  };
}

function* textBelow(branch: DataNode, tree: Tree): Work<string> {
  const texts = [];
  for (const node of WALKS.descendant(branch, tree, () => true)) {
    tree.budget.spend(valueOf(node).length >> 3);
    if (tree.budget.tick()) yield;
    texts.push(valueOf(node));
  }
  return texts.join('');
}
