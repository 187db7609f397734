// XPath 1.0 sections 3.4 and 3.5.
import {
  resolvedType,
  type Arithmetic,
  type Comparison,
  type Schema,
} from '../../models/yang/index.js';
import { toNumber } from './conversions.js';
import { columnOf, valueOf } from './data-node.js';
import { isTrue, type NodeSet, type Value } from './plan.js';
import type { Spelling } from './typed-values.js';

export const ARITHMETIC: Readonly<Record<Arithmetic, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  div: (a, b) => a / b,
  mod: (a, b) => a % b,
};

type Scalar = Exclude<Value, NodeSet>;

const MIRRORED = { '=': '=', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

export function compare(
  operator: Comparison,
  left: Value,
  right: Value,
  spelling: Spelling,
  schema: Schema,
): boolean {
  if (typeof left !== 'object') {
    return typeof right === 'object'
      ? compare(MIRRORED[operator], right, left, spelling, schema)
      : compareScalars(operator, left, right);
  }
  if (typeof right === 'object') return compareSets(operator, left, right);
  if (typeof right === 'boolean') {
    const meant = schema.isLenient ? booleanIn(left) : undefined;
    return compareScalars(operator, meant ?? isTrue(left), right);
  }
  const respell = typeof right === 'string' && isEquality(operator);
  return left.some((node) => {
    const column = columnOf(node);
    const other = respell && column ? spelling.canonical(right, column, schema) : right;
    return compareScalars(operator, valueOf(node), other);
  });
}

/** Makers write `enabled = false()` for the leaf's value, where XPath asks whether it exists. */
function booleanIn([node, another]: NodeSet): boolean | undefined {
  const column = node && !another ? columnOf(node) : undefined;
  return node && column && resolvedType(column.type).kind === 'boolean'
    ? valueOf(node) === 'true'
    : undefined;
}

function isEquality(operator: Comparison): operator is '=' | '!=' {
  return operator === '=' || operator === '!=';
}

function compareScalars(operator: Comparison, left: Scalar, right: Scalar): boolean {
  if (isEquality(operator)) return areEqual(left, right) === (operator === '=');
  const [a, b] = [toNumber(left), toNumber(right)];
  if (a === b) return operator === '<=' || operator === '>=';
  return operator === '<' || operator === '<=' ? a < b : a > b;
}

function areEqual(left: Scalar, right: Scalar): boolean {
  if (typeof left === typeof right) return left === right;
  if (typeof left === 'boolean' || typeof right === 'boolean')
    return isTrue(left) === isTrue(right);
  return toNumber(left) === toNumber(right);
}

/** Whether some pair of nodes compares true, without trying every pair. */
function compareSets(operator: Comparison, left: NodeSet, right: NodeSet): boolean {
  const [only] = right;
  if (!only || left.length === 0) return false;
  if (right.length === 1) {
    return left.some((node) => compareScalars(operator, valueOf(node), valueOf(only)));
  }
  if (isEquality(operator)) {
    const values = new Set(right.map(valueOf));
    if (operator === '=') return left.some((node) => values.has(valueOf(node)));
    return values.size > 1 || left.some((node) => !values.has(valueOf(node)));
  }
  const numbers = right.map((node) => toNumber(valueOf(node))).filter((n) => !Number.isNaN(n));
  const pick = operator.startsWith('<') ? Math.max : Math.min;
  const easiest = numbers.reduce((a, b) => pick(a, b), numbers[0] ?? NaN);
  return left.some((node) => compareScalars(operator, valueOf(node), easiest));
}
