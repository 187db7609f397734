import { memo } from '../../base/index.js';
import type { BranchSchema, LeafSchema } from '../../models/yang/index.js';
import { memberName } from '../member-name.js';
import { layoutOf } from './row-format.js';

/** Matches the usual row, with no marks and no escapes, much sooner than `JSON.parse` reads it. */
export interface PlainRow {
  readonly pattern: RegExp;
  /** Each has a group of the pattern. */
  readonly leaves: readonly LeafSchema[];
}

const MOST_LEAVES = 64;
const plainRows = new WeakMap<BranchSchema, PlainRow>();

function memberPattern(leaf: LeafSchema): string {
  const name = memberName(leaf).replaceAll('.', '\\.');
  return String.raw`(?:"${name}":"([ !#-[\]-~]{0,256})"(?:,(?=")|(?=\})))?`;
}

function makePlainRow(schema: BranchSchema): PlainRow {
  const members = layoutOf(schema).inRow.map((member) => member.schema);
  const leaves = members.filter((member) => member.kind === 'leaf').slice(0, MOST_LEAVES);
  return { leaves, pattern: new RegExp(`^\\{${leaves.map(memberPattern).join('')}\\}$`) };
}

export function plainRowOf(schema: BranchSchema): PlainRow {
  return memo(plainRows, schema, makePlainRow);
}
