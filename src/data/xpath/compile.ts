import { memo } from '../../base/index.js';
import {
  operandsOf,
  typeOf,
  type CallExpression,
  type Expression,
  type FunctionName,
  type PathExpression,
} from '../../models/yang/index.js';
import { Applying, Deferred, Deref, Filter, Once, StoppingAt, Union } from './combinators.js';
import { toNumber } from './conversions.js';
import type { Column } from './data-node.js';
import { FUNCTIONS } from './functions.js';
import type { Binding } from './look-up.js';
import type { Names } from './names.js';
import { argumentsOf, isConstant } from './needs.js';
import { ARITHMETIC, compare } from './operators.js';
import { PathPlan } from './path-plan.js';
import type { Plan, Value } from './plan.js';
import type { Compiler } from './step-plan.js';
import { Spelling } from './typed-values.js';
import { WithText } from './with-text.js';

/** What is asked of a node-set: whether it is empty, its nodes, its first text, or all its texts. */
export type Use = 'any' | 'nodes' | 'first' | 'all';

const FIRST_ARGUMENT = new Map<FunctionName, Use>([
  ['boolean', 'any'],
  ['not', 'any'],
  ['count', 'nodes'],
  ['name', 'nodes'],
  ['local-name', 'nodes'],
  ['namespace-uri', 'nodes'],
  ['sum', 'all'],
  ['derived-from', 'all'],
  ['derived-from-or-self', 'all'],
]);

export function useOfArgument(name: FunctionName, index: number): Use {
  return (index === 0 ? FIRST_ARGUMENT.get(name) : undefined) ?? 'first';
}

const AT_ROOT = new Applying([], (_none, { tree }) => [tree.root]);
const AT_CONTEXT = new Applying([], (_none, { node }) => [node]);

/** Turns expressions that share their prefixes into plans. */
export class PlanCompiler implements Compiler {
  private readonly predicates = new Map<Expression, Plan>();

  constructor(readonly names: Names) {}

  compile(expression: Expression, use: Use): Plan {
    if ('value' in expression) return this.bare(expression, use);
    return new Deferred(() => {
      const bare = this.bare(expression, use);
      const needsText = typeOf(expression) === 'node-set' && (use === 'first' || use === 'all');
      const plan = needsText ? new WithText(bare, use) : bare;
      return isConstant(expression) ? new Once(plan) : plan;
    });
  }

  predicate(expression: Expression): Plan {
    return memo(this.predicates, expression, () => this.compile(expression, 'any'));
  }

  binding(column: Column, value: Expression): Binding {
    return { column, plan: this.compile(value, 'all'), spelling: new Spelling(this.names) };
  }

  private bare(expression: Expression, use: Use): Plan {
    switch (expression.kind) {
      case 'literal':
      case 'number':
        return new Applying([], () => expression.value);
      case 'or':
      case 'and':
        return new StoppingAt(expression.kind === 'or', this.each(expression.operands, 'any'));
      case 'union':
        return new Union(this.each(expression.operands, use === 'any' ? use : 'nodes'));
      case 'negation':
        return new Applying(
          this.each([expression.operand], 'first'),
          ([value = NaN]) => -toNumber(value),
        );
      case 'arithmetic':
        return this.arithmetic(expression);
      case 'comparison':
        return this.comparison(expression);
      case 'filter':
        return new Filter(
          this.compile(expression.nodes, 'nodes'),
          this.each(expression.predicates, 'any'),
        );
      case 'call':
        return this.call(expression);
      case 'path':
        return new PathPlan(this.start(expression), expression.steps, use === 'any', this);
    }
  }

  private each(expressions: readonly Expression[], use: Use): Plan[] {
    return expressions.map((expression) => this.compile(expression, use));
  }

  private arithmetic(chain: Extract<Expression, { kind: 'arithmetic' }>): Plan {
    return new Applying(this.each(operandsOf(chain), 'first'), (values) =>
      chain.rest.reduce(
        (left, { operator }, index) =>
          ARITHMETIC[operator](left, toNumber(values[index + 1] ?? NaN)),
        toNumber(values[0] ?? NaN),
      ),
    );
  }

  private comparison(chain: Extract<Expression, { kind: 'comparison' }>): Plan {
    const spelling = new Spelling(this.names);
    return new Applying(this.each(operandsOf(chain), 'all'), (values, { tree }) =>
      chain.rest.reduce<Value>(
        (left, { operator }, index) =>
          compare(operator, left, values[index + 1] ?? NaN, spelling, tree.schema),
        values[0] ?? NaN,
      ),
    );
  }

  private call(call: CallExpression): Plan {
    const { name } = call;
    const args = argumentsOf(call).map((arg, index) =>
      this.compile(arg, useOfArgument(name, index)),
    );
    if (name === 'deref') return new Deref(args[0] ?? AT_CONTEXT);
    const apply = FUNCTIONS[name];
    return new Applying(args, (values, context) => apply(values, context, this.names));
  }

  private start({ from }: PathExpression): Plan {
    if (typeof from !== 'string') return this.compile(from, 'nodes');
    return from === 'root' ? AT_ROOT : AT_CONTEXT;
  }
}
