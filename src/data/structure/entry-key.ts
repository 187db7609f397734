import type { LeafListSchema, ListSchema, YangType } from '../../models/yang/index.js';
import type { Branch } from '../tree.js';

export type RepeatedSchema = ListSchema | LeafListSchema;

/** No value holds it, and it sorts before every character that one does. */
const SEPARATOR = '\0';
const NO_DIGITS = 0x40;

function isNumber(type: YangType): boolean {
  if (type.kind === 'leafref') return isNumber(type.target.type);
  return type.kind === 'integer' || type.kind === 'decimal64';
}

/** Text that sorts as the number does: the count of its whole digits, then the digits. */
function sortableNumber(value: string): string {
  const point = value.indexOf('.');
  const length = point < 0 ? value.length : point;
  if (!value.startsWith('-')) return String.fromCharCode(NO_DIGITS + length) + value;
  const complement = value.replace(/\d/g, (digit) => String(9 - Number(digit)));
  return `${String.fromCharCode(NO_DIGITS - length)}${complement}~`;
}

function sortable(type: YangType, value = ''): string {
  return isNumber(type) ? sortableNumber(value) : value;
}

/** What an entry is found and sorted by. It lives in memory only and is never stored. */
export function entryKey(schema: RepeatedSchema, values: readonly string[]): string {
  if (schema.kind === 'leaf-list') return sortable(schema.type, values[0]);
  const first = schema.keys[0];
  if (first === undefined) return values[0] ?? '';
  if (schema.keys.length === 1) return sortable(first.type, values[0]);
  return schema.keys.map((leaf, index) => sortable(leaf.type, values[index])).join(SEPARATOR);
}

/** The key values of a list entry, in key order; none for any other branch. */
export function keysOf(entry: Branch): string[] {
  const count = entry.schema.kind === 'list' ? entry.schema.keys.length : 0;
  return entry.slots.slice(0, count) as string[];
}

/** What names an entry in a path: its key values, or a leaf-list entry's value. */
export function namingValues(entry: Branch | string): string[] {
  return typeof entry === 'string' ? [entry] : keysOf(entry);
}

export function isKeyless(schema: RepeatedSchema): boolean {
  return schema.kind === 'list' && schema.keys.length === 0;
}

/** The key of the entry at `position`, among those that `key` cannot tell apart. */
export function positionKey(key: string, position: number): string {
  return key + SEPARATOR + String(position).padStart(10, '0');
}
