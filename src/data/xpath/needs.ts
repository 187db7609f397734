import { memo } from '../../base/index.js';
import {
  operandsOf,
  predicatesOf,
  SIGNATURES,
  typeOf,
  type Expression,
} from '../../models/yang/index.js';

/** What the value of an expression depends on, besides the tree. */
export interface Needs {
  readonly node: boolean;
  readonly position: boolean;
  readonly current: boolean;
}

const known = new WeakMap<Expression, Needs>();

export function needsOf(expression: Expression): Needs {
  return memo(known, expression, workOut);
}

/** Whether the value is the same for every node that a predicate is tried on. */
export function isFixed(expression: Expression): boolean {
  const { node, position } = needsOf(expression);
  return !node && !position;
}

/** Whether the value depends on the tree alone. */
export function isConstant(expression: Expression): boolean {
  return isFixed(expression) && !needsOf(expression).current;
}

export function isPositional(predicate: Expression): boolean {
  return typeOf(predicate) === 'number' || needsOf(predicate).position;
}

/** A call's arguments; one that may be left out stands for the context node. */
export function argumentsOf({ name, args }: Extract<Expression, { kind: 'call' }>) {
  const self: Expression = { kind: 'path', from: 'context', steps: [] };
  return args.length === 0 && SIGNATURES[name].most === 1 ? [self] : args;
}

function workOut(expression: Expression): Needs {
  const isCall = expression.kind === 'call';
  const name = isCall ? expression.name : undefined;
  const operands = (isCall ? argumentsOf(expression) : operandsOf(expression)).map(needsOf);
  return {
    node:
      (expression.kind === 'path' && expression.from === 'context') ||
      operands.some((needs) => needs.node),
    position: name === 'position' || name === 'last' || operands.some((needs) => needs.position),
    current:
      name === 'current' ||
      operands.some((needs) => needs.current) ||
      predicatesOf(expression).some((predicate) => needsOf(predicate).current),
  };
}
