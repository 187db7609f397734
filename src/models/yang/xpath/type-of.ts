import type { Expression } from './expression.js';
import { SIGNATURES, type ValueType } from './signatures.js';

/** The type of an expression's value, which without variables is known from its text. */
export function typeOf(expression: Expression): ValueType {
  switch (expression.kind) {
    case 'literal':
      return 'string';
    case 'number':
    case 'negation':
    case 'arithmetic':
      return 'number';
    case 'or':
    case 'and':
    case 'comparison':
      return 'boolean';
    case 'union':
    case 'filter':
    case 'path':
      return 'node-set';
    case 'call':
      return SIGNATURES[expression.name].returns;
  }
}
