// XPath 1.0 as a tree. Prefixes are not resolved. A run of operators is flat, so the depth of
// the tree follows the nesting of the text and not its length.
import type { FunctionName } from './signatures.js';

export const AXES = [
  'ancestor',
  'ancestor-or-self',
  'attribute',
  'child',
  'descendant',
  'descendant-or-self',
  'following',
  'following-sibling',
  'namespace',
  'parent',
  'preceding',
  'preceding-sibling',
  'self',
] as const;

export type Axis = (typeof AXES)[number];

export const NODE_TYPES = ['node', 'text', 'comment', 'processing-instruction'] as const;

export type NodeTest =
  | { readonly kind: 'name'; readonly prefix: string | undefined; readonly name: string }
  | { readonly kind: 'wildcard'; readonly prefix: string | undefined }
  | { readonly kind: (typeof NODE_TYPES)[number] };

/** `..` is `parent::node()`, `.` is `self::node()`, and `//` is `descendant-or-self::node()`. */
export interface Step {
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Expression[];
}

export interface PathExpression {
  readonly kind: 'path';
  /** An expression here gives a node-set, as in `current()/../name`. */
  readonly from: 'root' | 'context' | Expression;
  readonly steps: readonly Step[];
}

export interface CallExpression {
  readonly kind: 'call';
  readonly name: FunctionName;
  readonly args: readonly Expression[];
}

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | 'div' | 'mod';

/** Operators of one precedence, applied from left to right. */
export interface Chain<Kind, Operator> {
  readonly kind: Kind;
  readonly first: Expression;
  readonly rest: readonly { readonly operator: Operator; readonly operand: Expression }[];
}

export type Expression =
  | { readonly kind: 'literal'; readonly value: string }
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'or' | 'and' | 'union'; readonly operands: readonly Expression[] }
  | { readonly kind: 'negation'; readonly operand: Expression }
  | {
      readonly kind: 'filter';
      readonly nodes: Expression;
      readonly predicates: readonly Expression[];
    }
  | Chain<'comparison', Comparison>
  | Chain<'arithmetic', Arithmetic>
  | CallExpression
  | PathExpression;

/** The direct parts of `expression` that are evaluated at its own context node. */
export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'literal':
    case 'number':
      return [];
    case 'or':
    case 'and':
    case 'union':
      return expression.operands;
    case 'negation':
      return [expression.operand];
    case 'filter':
      return [expression.nodes];
    case 'comparison':
    case 'arithmetic':
      return [expression.first, ...expression.rest.map(({ operand }) => operand)];
    case 'call':
      return expression.args;
    case 'path':
      return typeof expression.from === 'string' ? [] : [expression.from];
  }
}

/** `expression` and everything within it, predicates included. */
export function* partsOf(expression: Expression): Iterable<Expression> {
  yield expression;
  for (const part of [...operandsOf(expression), ...predicatesOf(expression)]) yield* partsOf(part);
}

export function predicatesOf(expression: Expression): readonly Expression[] {
  if (expression.kind === 'path') return expression.steps.flatMap((step) => step.predicates);
  return expression.kind === 'filter' ? expression.predicates : [];
}

/** The prefixes of the node names in `expression`. */
export function prefixesIn(expression: Expression): Set<string> {
  const prefixes = new Set<string>();
  for (const part of partsOf(expression)) {
    for (const { test } of part.kind === 'path' ? part.steps : []) {
      if ('prefix' in test && test.prefix !== undefined) prefixes.add(test.prefix);
    }
  }
  return prefixes;
}
