// Where XPath has to know a leaf's type.
import { memo } from '../../base/index.js';
import {
  parseValue,
  resolvedType,
  typeOfValue,
  ValueError,
  type Identity,
  type Schema,
  type YangType,
} from '../../models/yang/index.js';
import type { Column } from './data-node.js';
import type { Names } from './names.js';

/** The types that a value of `type` may have, in order, with unions opened. */
export function membersOf(type: YangType): readonly YangType[] {
  return type.kind === 'union' ? type.members.flatMap(membersOf) : [type];
}

/** Whether the canonical `value` is one of `type`, whatever it may refer to. */
export function fits(type: YangType, value: string, schema: Schema): boolean {
  return typeOfValue(type, value, schema) !== undefined;
}

/** The built-in type of `value`, through leafrefs and unions. */
export function actualType(declared: YangType, value: string, schema: Schema): YangType {
  const type = resolvedType(declared);
  return type.kind === 'union' ? (typeOfValue(type, value, schema) ?? type) : type;
}

const identities = new WeakMap<Schema, ReadonlyMap<string, Identity>>();

function identitiesByValue({ moduleNamed }: Schema): ReadonlyMap<string, Identity> {
  const byValue = new Map<string, Identity>();
  for (const [moduleName, module] of moduleNamed) {
    for (const [name, identity] of module.identities)
      byValue.set(`${moduleName}:${name}`, identity);
  }
  return byValue;
}

export function identityIn(column: Column, value: string, schema: Schema): Identity | undefined {
  if (!value.includes(':')) return undefined;
  if (actualType(column.type, value, schema).kind !== 'identityref') return undefined;
  return memo(identities, schema, identitiesByValue).get(value);
}

/** Puts the strings of an expression in the form in which a leaf would store them. */
export class Spelling {
  private readonly last = new Map<Column, { text: string; canonical: string }>();

  constructor(private readonly names: Names) {}

  canonical(text: string, column: Column, schema: Schema): string {
    const last = this.last.get(column);
    if (last?.text === text) return last.canonical;
    const isString = resolvedType(column.type).kind === 'string';
    const canonical = isString
      ? text
      : (parsed(column.type, text, schema, this.names.prefixes) ?? text);
    this.last.set(column, { text, canonical });
    return canonical;
  }
}

function parsed(type: YangType, text: string, schema: Schema, prefixes: Names['prefixes']) {
  try {
    return parseValue(type, text, { schema, moduleOf: (prefix) => prefixes.get(prefix) });
  } catch (error) {
    if (error instanceof ValueError) return undefined;
    throw error;
  }
}
