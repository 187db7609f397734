import type { XmlElement } from '../../../base/index.js';
import {
  canonicalNames,
  parseValue,
  resolvedType,
  ValueError,
  type DataSchema,
  type LeafSchema,
  type ListSchema,
  type Schema,
} from '../../../models/yang/index.js';
import { matchesNamespace, roleOf, trimmed } from './elements.js';
import { firstChildrenOf, MOST_SIBLINGS, stepsTo } from './may-touch.js';

/** The types whose text means the same under any prefixes, and has one reading. */
const PLAIN_TYPES = ['integer', 'string', 'binary', 'boolean', 'enumeration'];

const names = (element: XmlElement, node: DataSchema) =>
  element.name === node.name && matchesNamespace(element, node.module.namespace);

function keyIn(entry: XmlElement, key: LeafSchema, schema: Schema): string | undefined {
  const match = firstChildrenOf(entry).find(
    ({ element, role }) => role === 'content-match' && names(element, key),
  );
  if (!match || !PLAIN_TYPES.includes(resolvedType(key.type).kind)) return undefined;
  const { text } = match.element;
  try {
    // With space around it, the text may mean either of two strings.
    if (trimmed(text) !== text) return undefined;
    return parseValue(key.type, text, canonicalNames(schema, key.module));
  } catch (error) {
    if (error instanceof ValueError) return undefined;
    throw error;
  }
}

/** The keys of the only entries of `list` that a filter can reach; undefined if it may reach any. */
export function filterKeys(
  filter: XmlElement,
  list: ListSchema,
  schema: Schema,
): string[][] | undefined {
  let level = [filter];
  for (const step of stepsTo(list)) {
    const sets = level.map(firstChildrenOf);
    // Content matches alone select all their siblings, and so does an element without children.
    const isOpen = (set: (typeof sets)[number]) =>
      set.length > MOST_SIBLINGS || set.every(({ role }) => role === 'content-match');
    if (sets.some(isOpen)) return undefined;
    level = sets.flat().flatMap(({ element }) => (names(element, step) ? [element] : []));
    if (level.some((element) => roleOf(element) !== 'containment')) return undefined;
  }
  const entries = level.map((entry) => list.keys.map((key) => keyIn(entry, key, schema)));
  const isKeyed = (keys: (string | undefined)[]): keys is string[] =>
    keys.length > 0 && !keys.includes(undefined);
  return entries.every(isKeyed) ? entries : undefined;
}
