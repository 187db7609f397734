// The expressions of a module, prepared for evaluation. Each is prepared once per process.
import { memo } from '../../base/index.js';
import type { Expression, PathExpression, XPath } from '../../models/yang/index.js';
import { PlanCompiler } from './compile.js';
import { sidesOf } from './conditions.js';
import { namesOf } from './names.js';
import { needsOf } from './needs.js';
import type { Plan } from './plan.js';

export interface Constraint {
  readonly expression: Expression;
  readonly compiler: PlanCompiler;
  /** Its value is true if the constraint holds. */
  readonly plan: Plan;
}

const CURRENT: Expression = { kind: 'call', name: 'current', args: [] };
const SELF: Expression = { kind: 'path', from: 'context', steps: [] };

const conditions = new WeakMap<XPath, Constraint>();
const references = new WeakMap<XPath, Constraint & { readonly targets: Plan }>();

/** A `must` or a `when`. */
export function conditionOf(xpath: XPath): Constraint {
  return memo(conditions, xpath, () => prepared(xpath, asLookUps(xpath.expression)));
}

/** That a leafref's `path` leads to a node with the value of the current one. */
export function referenceOf(path: XPath): Constraint & { readonly targets: Plan } {
  return memo(references, path, () => {
    const constraint = prepared(path, havingValue(path.expression, CURRENT));
    return { ...constraint, targets: constraint.compiler.compile(constraint.expression, 'nodes') };
  });
}

function prepared(xpath: XPath, expression: Expression): Constraint {
  const compiler = new PlanCompiler(namesOf(xpath));
  return { expression, compiler, plan: compiler.compile(expression, 'any') };
}

function havingValue(nodes: Expression, value: Expression): Expression {
  const test: Expression = {
    kind: 'comparison',
    first: SELF,
    rest: [{ operator: '=', operand: value }],
  };
  const last = nodes.kind === 'path' ? nodes.steps.at(-1) : undefined;
  if (nodes.kind !== 'path' || !last) return { kind: 'filter', nodes, predicates: [test] };
  return {
    ...nodes,
    steps: nodes.steps.with(-1, { ...last, predicates: [...last.predicates, test] }),
  };
}

/** Rewrites `. = /list/name` as `/list/name[. = current()]`, which needs no scan. */
function asLookUps(expression: Expression): Expression {
  if (expression.kind === 'and' || expression.kind === 'or') {
    return { ...expression, operands: expression.operands.map(asLookUps) };
  }
  if (expression.kind === 'call' && expression.name === 'not') {
    return { ...expression, args: expression.args.map(asLookUps) };
  }
  const sides = sidesOf(expression);
  return (sides && (asLookUp(sides[0], sides[1]) ?? asLookUp(sides[1], sides[0]))) ?? expression;
}

function asLookUp(table: Expression, other: Expression): Expression | undefined {
  const value = other.kind === 'literal' ? other : fromCurrent(other);
  if (!value || table.kind !== 'path' || table.steps.at(-1)?.axis !== 'child') return undefined;
  return reachOf(table) > reachOf(other) ? havingValue(table, value) : undefined;
}

/** A guess at which side of `=` has more nodes. Either choice gives the same answer. */
function reachOf(expression: Expression): number {
  if (expression.kind !== 'path') return expression.kind === 'literal' ? 1 : 0;
  return expression.from === 'root'
    ? Infinity
    : expression.steps.filter(({ axis }) => axis === 'child').length;
}

/** Outside any predicate the context node is the current one. */
function fromCurrent(expression: Expression): Expression | undefined {
  if (expression.kind === 'path' && expression.from === 'context') {
    return { ...expression, from: CURRENT } satisfies PathExpression;
  }
  const isNodes =
    expression.kind === 'path' || (expression.kind === 'call' && expression.name === 'current');
  const { node, current } = needsOf(expression);
  return isNodes && current && !node ? expression : undefined;
}
