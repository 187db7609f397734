import { escapeJson, memo } from '../../base/index.js';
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

const sharedForms = new WeakMap<YangType, JsonForm | 'mixed'>();

function sharedFormOf(type: YangType): JsonForm | 'mixed' {
  const [first = 'string', ...others] = new Set(alternativesOf(type).map(jsonFormOf));
  return others.length > 0 ? 'mixed' : first;
}

/** Whether a type has values of several JSON forms. */
export function hasMixedForms(type: YangType): boolean {
  return memo(sharedForms, type, sharedFormOf) === 'mixed';
}

/** In a union, a canonical value has the form of the first type that it fits. */
export function formOfValue(type: YangType, value: string, schema: Schema): JsonForm {
  const form = memo(sharedForms, type, sharedFormOf);
  if (form !== 'mixed') return form;
  const member = typeOfValue(type, value, schema);
  return member ? jsonFormOf(member) : 'string';
}

/** A canonical value as JSON text. */
export function valueToJson(type: YangType, value: string, schema: Schema): string {
  const form = formOfValue(type, value, schema);
  if (form === 'string') return `"${escapeJson(value)}"`;
  return form === 'empty' ? '[null]' : value;
}
