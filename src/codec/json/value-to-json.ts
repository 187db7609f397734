import { memo } from '../../base/index.js';
import {
  alternativesOf,
  typeOfValue,
  type ConcreteType,
  type Schema,
  type YangType,
} from '../../models/yang/index.js';

export type JsonForm = 'number' | 'boolean' | 'empty' | 'string';

/** How RFC 7951 section 6 writes the values of a type. */
export function jsonFormOf(type: ConcreteType): JsonForm {
  if (type.kind === 'integer') return type.name.endsWith('64') ? 'string' : 'number';
  return type.kind === 'boolean' || type.kind === 'empty' ? type.kind : 'string';
}

const NEEDS_ESCAPE = /[^\x20\x21\x23-\x5b\x5d-\ud7ff]/;
const sharedForms = new WeakMap<YangType, JsonForm | 'mixed'>();

function sharedFormOf(type: YangType): JsonForm | 'mixed' {
  const [first = 'string', ...others] = new Set(alternativesOf(type).map(jsonFormOf));
  return others.length > 0 ? 'mixed' : first;
}

/** A canonical value as JSON text. In a union, it has the form of the first type that it fits. */
export function valueToJson(type: YangType, value: string, schema: Schema): string {
  let form = memo(sharedForms, type, sharedFormOf);
  if (form === 'mixed') {
    const member = typeOfValue(type, value, schema);
    form = member ? jsonFormOf(member) : 'string';
  }
  if (form === 'string') return NEEDS_ESCAPE.test(value) ? JSON.stringify(value) : `"${value}"`;
  return form === 'empty' ? '[null]' : value;
}
