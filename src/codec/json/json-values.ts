// The values of leaves in JSON, whose form must be the one that RFC 7951 section 6 gives the type.
import { memo, onlyChildOf, quoted, shortened, type JsonNode } from '../../base/index.js';
import type { Leaf } from '../../data/index.js';
import {
  alternativesOf,
  parseValue,
  typeOfValue,
  ValueError,
  type NameResolver,
  type YangType,
} from '../../models/yang/index.js';
import { type JsonForm, jsonFormOf } from './value-to-json.js';

const FORM_NAMES: Readonly<Record<JsonForm, string>> = {
  number: 'a number without quotes',
  boolean: 'true or false without quotes',
  empty: '[null]',
  string: 'a string in quotes',
};

const typesByForm = new WeakMap<YangType, ReadonlyMap<JsonForm, YangType>>();

function splitByForm(type: YangType): Map<JsonForm, YangType> {
  const alternatives = alternativesOf(type);
  return new Map(
    alternatives.map(jsonFormOf).map((form) => {
      const members = alternatives.filter((each) => jsonFormOf(each) === form);
      return [form, { kind: 'union', typedefs: [], members }];
    }),
  );
}

/** The part of a type whose values JSON writes in this form, if there is any. */
export function typeInForm(type: YangType, form: JsonForm): YangType | undefined {
  return memo(typesByForm, type, splitByForm).get(form);
}

/** `[null]` is the value of the type `empty` (RFC 7951 6.9). */
export function isEmptyValue(node: JsonNode): boolean {
  const item = node.kind === 'array' ? onlyChildOf(node) : undefined;
  return item?.kind === 'null' || (item?.kind === 'plain' && /^(null|~)$/.test(item.text));
}

function formOf(node: JsonNode): JsonForm | undefined {
  const { kind } = node;
  if (kind === 'string' || kind === 'number' || kind === 'boolean') return kind;
  return isEmptyValue(node) ? 'empty' : undefined;
}

export function describeNode(node: JsonNode): string {
  const { kind, text } = node;
  if (kind === 'object' || kind === 'array') return `an ${kind}`;
  if (kind === 'string' || kind === 'plain') return `the string ${quoted(text)}`;
  return kind === 'number' ? `the number ${shortened(text, 40)}` : text || 'nothing';
}

/** The canonical form of a leaf's value. Throws a `ValueError`. */
export function readJsonValue(
  node: JsonNode,
  leaf: Pick<Leaf, 'name' | 'type'>,
  names: NameResolver,
): string {
  const form = formOf(node);
  const type = form && typeInForm(leaf.type, form);
  if (type) return parseValue(type, node.text, names);
  const forms = Array.from(
    memo(typesByForm, leaf.type, splitByForm).keys(),
    (it) => FORM_NAMES[it],
  );
  throw new ValueError(`${leaf.name} takes ${forms.join(' or ')}, but has ${describeNode(node)}`);
}

/**
 * Parses text that has no JSON form to tell its type, such as a key in a path. In a union, a member
 * that keeps the text as it is comes first, so that the string "007" is not taken for the number 7.
 */
export function parseExactly(type: YangType, text: string, names: NameResolver): string {
  return typeOfValue(type, text, names.schema) ? text : parseValue(type, text, names);
}
