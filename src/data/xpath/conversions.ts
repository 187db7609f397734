// XPath 1.0 sections 4.2 to 4.4. A branch's text is gathered beforehand, by `withText`.
import type { Schema } from '../../models/yang/index.js';
import { columnOf, valueOf } from './data-node.js';
import { prefixFor, type Names } from './names.js';
import type { Value } from './plan.js';
import { identityIn } from './typed-values.js';

const NUMBER = /^[ \t\r\n]*-?(?:\d+(?:\.\d*)?|\.\d+)[ \t\r\n]*$/;

export function toNumber(value: Value): number {
  if (typeof value === 'object') return value[0] ? toNumber(valueOf(value[0])) : NaN;
  return typeof value !== 'string' || NUMBER.test(value) ? Number(value) : NaN;
}

export function toText(value: Value, names: Names, schema: Schema): string {
  if (typeof value === 'number') return numberToText(value);
  if (typeof value !== 'object') return String(value);
  const [node] = value;
  if (!node) return '';
  const column = columnOf(node);
  // An identity has the prefix that the expression would use for it (RFC 7950 9.10.3).
  const identity = column && identityIn(column, valueOf(node), schema);
  return identity ? `${prefixFor(identity.module.name, names)}:${identity.name}` : valueOf(node);
}

/** XPath writes no exponents. */
export function numberToText(number: number): string {
  const text = String(number);
  const match = /^(-?)(\d)\.?(\d*)e([+-]\d+)$/.exec(text);
  if (!match) return text;
  const [, sign = '', first = '', rest = '', power] = match;
  const exponent = Number(power);
  if (exponent > 0) return sign + first + rest.padEnd(exponent, '0');
  return `${sign}0.${'0'.repeat(-exponent - 1)}${first}${rest}`;
}
