// Finds the parts of predicates that a look-up can answer.
import {
  resolvedType,
  typeOf,
  type Expression,
  type NodeTest,
  type Step,
} from '../../models/yang/index.js';
import type { Column } from './data-node.js';
import { childrenPassing, type Names } from './names.js';
import { isFixed, isPositional } from './needs.js';
import type { NodeSchema } from './schema-nodes.js';

/** A node passes only if `way`, a series of child steps, leads from it to one of `value`. */
export interface Condition {
  readonly way: readonly NodeTest[];
  readonly value: Expression;
}

export function conjunctsOf(predicate: Expression): readonly Expression[] {
  return predicate.kind === 'and' ? predicate.operands.flatMap(conjunctsOf) : [predicate];
}

/** The conditions that come before any predicate that counts nodes. */
export function conditionsIn(predicates: readonly Expression[]): Condition[] {
  const counting = predicates.findIndex(isPositional);
  return predicates
    .slice(0, counting < 0 ? undefined : counting)
    .flatMap(conjunctsOf)
    .flatMap((conjunct) => conditionIn(conjunct) ?? []);
}

/** What the steps after a step ask of its nodes: `/name[. = 'a']` asks `[name = 'a']`. */
export function conditionsAhead(following: readonly Step[]): Condition[] {
  const conditions = [];
  const tests: NodeTest[] = [];
  for (const { axis, test, predicates } of following) {
    if (axis !== 'child' || test.kind !== 'name') break;
    tests.push(test);
    for (const { way, value } of conditionsIn(predicates)) {
      conditions.push({ way: [...tests, ...way], value });
    }
  }
  return conditions;
}

/** The one leaf or leaf-list that `condition` tests in a node of `schema`, if it can be looked up. */
export function columnFor(
  condition: Condition,
  schema: NodeSchema,
  names: Names,
): Column | undefined {
  let at = schema;
  for (const test of condition.way) {
    const [child, another] = childrenPassing(test, at, names);
    if (!child || another) return undefined;
    at = child;
  }
  if (at.kind !== 'leaf' && at.kind !== 'leaf-list') return undefined;
  const isNumber = typeOf(condition.value) === 'number';
  return !isNumber || resolvedType(at.type).kind === 'integer' ? at : undefined;
}

/** The two sides of `expression`, if it is one `=`. */
export function sidesOf(expression: Expression): [Expression, Expression] | undefined {
  if (expression.kind !== 'comparison' || expression.rest.length > 1) return undefined;
  const [second] = expression.rest;
  return second?.operator === '=' ? [expression.first, second.operand] : undefined;
}

function conditionIn(conjunct: Expression): Condition | undefined {
  const sides = sidesOf(conjunct);
  return sides && (equating(sides[0], sides[1]) ?? equating(sides[1], sides[0]));
}

function equating(path: Expression, value: Expression): Condition | undefined {
  if (path.kind !== 'path' || path.from !== 'context') return undefined;
  if (!isFixed(value) || typeOf(value) === 'boolean') return undefined;
  if (path.steps.some((step) => step.predicates.length > 0)) return undefined;
  const steps = path.steps.filter(({ axis, test }) => axis !== 'self' || test.kind !== 'node');
  const isDownward = steps.every(({ axis, test }) => axis === 'child' && test.kind === 'name');
  return isDownward ? { way: steps.map((step) => step.test), value } : undefined;
}
