// The stored form of a tree, which docs/data-format.md describes. Later releases must read it.
import { escapeJson, memo, slicesOf } from '../../base/index.js';
import type { BranchSchema, DataSchema } from '../../models/yang/index.js';
import { memberName } from '../member-name.js';
import { xmlOf } from '../structure/any-content.js';
import { type Child, isBranch, isRepeated, orderIn } from '../structure/children.js';
import { isInactive, type RevealedBranch } from '../structure/inactive.js';
import type { AnyContent } from '../tree.js';
import { ANNOTATIONS, encodeAnnotations } from './stored-annotations.js';

export const ROOT_KEY = '/';
export const EMPTY_ROW = '{}';
/** Stands for the row's own node: a leaf-list entry's value, or its place in `INACTIVE`. */
export const SELF = '.';
export const INACTIVE = '#inactive';
export const RANK = '#rank';

/** How the children of one schema node are stored. */
export interface Layout {
  /** By slot. */
  readonly names: readonly string[];
  readonly named: ReadonlyMap<string, DataSchema>;
  /** Leaves and anydata, which are in the row of their parent, each with the JSON before its value. */
  readonly inRow: readonly { readonly schema: DataSchema; readonly opening: string }[];
  readonly withOwnRows: readonly DataSchema[];
}

const layouts = new WeakMap<BranchSchema, Layout>();

export function hasOwnRow(schema: DataSchema): boolean {
  return schema.kind === 'container' || isRepeated(schema);
}

export function layoutOf(schema: BranchSchema): Layout {
  return memo(layouts, schema, makeLayout);
}

function makeLayout(schema: BranchSchema): Layout {
  const stored = schema.children.filter(({ config }) => config);
  return {
    names: schema.children.map(memberName),
    named: new Map(stored.map((child) => [memberName(child), child])),
    inRow: stored
      .filter((child) => !hasOwnRow(child))
      .map((child) => ({ schema: child, opening: `,"${memberName(child)}":"` })),
    withOwnRows: stored.filter(hasOwnRow),
  };
}

const RESERVED_IN_KEY = /[%/,\t\n\r]/g;
const SHORT_KEY = 1024;

const escapeSlice = (slice: string): string => slice.replace(RESERVED_IN_KEY, encodeURIComponent);

function escapeKey(value: string): string {
  if (value.search(RESERVED_IN_KEY) < 0) return value;
  // `replace` holds all its matches at once, at many times their size.
  if (value.length <= SHORT_KEY) return escapeSlice(value);
  return Array.from(slicesOf(value), escapeSlice).join('');
}

/** What follows the name of a list in the key of an entry's row. */
export function keySuffix(values: readonly string[]): string {
  if (values.length === 1) return `=${escapeKey(values[0] ?? '')}`;
  return `=${values.map(escapeKey).join(',')}`;
}

export function parseKeySuffix(suffix: string): string[] {
  return suffix.slice(1).split(',').map(decodeURIComponent);
}

export function encodeRow(node: Child, inactive: boolean, rank?: number): string {
  const hidden = inactive ? [SELF] : [];
  const parts = typeof node === 'string' ? [`,"${SELF}":"`, escapeJson(node), '"'] : [];
  if (isBranch(node)) {
    for (const { schema, opening } of layoutOf(node.schema).inRow) {
      const value = node.slots[schema.slot] as string | AnyContent | undefined;
      if (value === undefined) continue;
      parts.push(opening, escapeJson(typeof value === 'string' ? value : xmlOf(value)), '"');
      if (isInactive(node, schema)) hidden.push(memberName(schema));
    }
  }
  if (isBranch(node) && node.annotations)
    parts.push(`,"${ANNOTATIONS}":${encodeAnnotations(node)}`);
  if (hidden.length > 0) parts.push(`,"${INACTIVE}":${JSON.stringify(hidden)}`);
  if (rank !== undefined) parts.push(`,"${RANK}":${rank}`);
  parts[0] = `{${parts[0]?.slice(1) ?? ''}`;
  parts.push('}');
  return parts.join('');
}

export function encodeChildRow(
  parent: RevealedBranch,
  schema: DataSchema,
  key: string,
  child: Child,
): string {
  return encodeRow(child, isInactive(parent, schema, key), orderIn(parent, schema)?.ranks.get(key));
}
