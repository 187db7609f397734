import { memo } from '../../base/index.js';
import type { BranchSchema, LeafSchema } from '../../models/yang/index.js';
import { memberName } from '../member-name.js';
import { layoutOf } from './row-format.js';

/** Matches the usual row, with no marks and no escapes, much sooner than `JSON.parse` reads it. */
export interface PlainRow {
  readonly pattern: RegExp;
  /** The pattern has a group for each leaf. These are the leaves' slots, which ascend. */
  readonly slotOfGroup: readonly number[];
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
  const pattern = new RegExp(`^\\{${leaves.map(memberPattern).join('')}\\}$`);
  return { pattern, slotOfGroup: leaves.map(({ slot }) => slot) };
}

export function plainRowOf(schema: BranchSchema): PlainRow {
  return memo(plainRows, schema, makePlainRow);
}
