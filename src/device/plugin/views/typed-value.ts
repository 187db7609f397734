import {
  canonicalNames,
  displayHintOf,
  parseOctets,
  resolvedType,
  valueParser,
  type LeafListSchema,
  type LeafSchema,
  type Schema,
} from '../../../models/yang/index.js';
import type { Value } from '../api.js';

type ValueSchema = LeafSchema | LeafListSchema;

export function isValue(value: unknown): value is Value {
  const type = typeof value;
  if (type === 'number') return Number.isFinite(value);
  return type === 'string' || type === 'bigint' || type === 'boolean';
}

export function typedValue(leaf: ValueSchema, canonical: string): Value {
  const type = resolvedType(leaf.type);
  if (type.kind === 'integer') {
    return type.name.endsWith('64') ? BigInt(canonical) : Number(canonical);
  }
  if (type.kind === 'boolean') return canonical === 'true';
  return type.kind === 'empty' || canonical;
}

/** Throws a `ValueError` if the leaf cannot have the value. */
export function canonicalValue(leaf: ValueSchema, value: Value, schema: Schema): string {
  if (!isValue(value)) {
    throw new TypeError(`${leaf.name} takes a string, a finite number, a bigint or a boolean`);
  }
  const text = value === true && resolvedType(leaf.type).kind === 'empty' ? '' : String(value);
  return valueParser(leaf.type)(text, canonicalNames(schema, leaf.module));
}

export function asText(_leaf: LeafSchema, text: string): string {
  return text;
}

export function asNumber(leaf: LeafSchema, text: string): number | undefined {
  const type = resolvedType(leaf.type);
  return type.kind === 'enumeration' ? type.values.get(text) : Number(text);
}

export function asBytes(leaf: LeafSchema, text: string): Buffer {
  return Buffer.from(text, resolvedType(leaf.type).kind === 'binary' ? 'base64' : 'utf8');
}

export function asOctets(leaf: LeafSchema, text: string): Buffer | undefined {
  const type = resolvedType(leaf.type);
  const hint = type.kind === 'string' ? displayHintOf(leaf, type) : undefined;
  return hint === undefined ? asBytes(leaf, text) : parseOctets(hint, text);
}
