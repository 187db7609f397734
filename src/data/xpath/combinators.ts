// Plans that are made of other plans. Classes, because a generator closure is costly to make.
import type { Paced } from '../../base/index.js';
import { valueOf } from './data-node.js';
import { Gathering } from './gathering.js';
import { evaluate, isTrue, nodesOf, type Context, type Plan, type Value } from './plan.js';
import { filtered } from './predicates.js';

/** Applies a function to the values of `operands`. */
export class Applying implements Plan {
  constructor(
    private readonly operands: readonly Plan[],
    private readonly apply: (values: readonly Value[], context: Context) => Value,
  ) {}

  quick(context: Context): Value | undefined {
    if (context.tree.budget.isSliceOver) return undefined;
    const values = [];
    for (const operand of this.operands) {
      const value = operand.quick(context);
      if (value === undefined) return undefined;
      values.push(value);
    }
    return this.finish(values, context);
  }

  *run(context: Context): Paced<Value> {
    const values = [];
    for (const operand of this.operands) values.push(yield* evaluate(operand, context));
    return this.finish(values, context);
  }

  private finish(values: readonly Value[], context: Context): Value {
    for (const value of values) context.tree.budget.spend(weightOf(value));
    return this.apply(values, context);
  }
}

/** A long value costs more to compare or convert than a short one. */
function weightOf(value: Value): number {
  if (typeof value === 'string') return 1 + (value.length >> 6);
  if (typeof value !== 'object') return 1;
  return value.reduce((steps, node) => steps + 1 + (valueOf(node).length >> 6), 0);
}

/** `or` stops at the first operand that is true, and `and` at the first that is false. */
export class StoppingAt implements Plan {
  constructor(
    private readonly decisive: boolean,
    private readonly operands: readonly Plan[],
  ) {}

  quick(context: Context): boolean | undefined {
    for (const operand of this.operands) {
      context.tree.budget.spend(1);
      const value = operand.quick(context);
      if (value === undefined) return undefined;
      if (isTrue(value) === this.decisive) return this.decisive;
    }
    return !this.decisive;
  }

  *run(context: Context): Paced<boolean> {
    for (const operand of this.operands) {
      if (isTrue(yield* evaluate(operand, context)) === this.decisive) return this.decisive;
    }
    return !this.decisive;
  }
}

abstract class NeverQuick implements Plan {
  quick(): undefined {
    return undefined;
  }

  abstract run(context: Context): Paced<Value>;
}

export class Union extends NeverQuick {
  constructor(private readonly operands: readonly Plan[]) {
    super();
  }

  *run(context: Context): Paced<Value> {
    const found = new Gathering(context.tree);
    for (const operand of this.operands) {
      for (const node of nodesOf(yield* evaluate(operand, context))) found.nodes.push(node);
      yield* found.tidy();
    }
    return yield* found.finish();
  }
}

export class Filter extends NeverQuick {
  constructor(
    private readonly source: Plan,
    private readonly predicates: readonly Plan[],
  ) {
    super();
  }

  *run(context: Context): Paced<Value> {
    return yield* filtered(
      nodesOf(yield* evaluate(this.source, context)),
      this.predicates,
      context,
    );
  }
}

export class Deref extends NeverQuick {
  constructor(private readonly source: Plan) {
    super();
  }

  *run(context: Context): Paced<Value> {
    const [node] = nodesOf(yield* evaluate(this.source, context));
    return node ? yield* context.tree.deref(node) : [];
  }
}

/** Evaluates a plan whose value is the same at every node once for each tree. */
export class Once implements Plan {
  constructor(private readonly plan: Plan) {}

  quick({ tree }: Context): Value | undefined {
    return tree.constants.get(this);
  }

  *run(context: Context): Paced<Value> {
    const value = this.quick(context) ?? (yield* evaluate(this.plan, context));
    context.tree.constants.set(this, value);
    return value;
  }
}

/** Compiles at the first use, so that a long expression is compiled between pauses too. */
export class Deferred implements Plan {
  private plan: Plan | undefined;

  constructor(private readonly compile: () => Plan) {}

  quick(context: Context): Value | undefined {
    if (!this.plan && context.tree.budget.isSliceOver) return undefined;
    return this.compiled(context).quick(context);
  }

  run(context: Context): Paced<Value> {
    return this.compiled(context).run(context);
  }

  private compiled({ tree }: Context): Plan {
    if (!this.plan) tree.budget.hurry();
    return (this.plan ??= this.compile());
  }
}
