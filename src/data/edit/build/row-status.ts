// The part of SNMP's RowStatus (RFC 2579) that acts when a row is written.
import type { DataSchema } from '../../../models/yang/index.js';
import type { Branch } from '../../tree.js';
import { elementFault } from './fault.js';

const DESTROY = 'destroy';

function isRowStatus(schema: DataSchema): boolean {
  if (schema.kind !== 'leaf' || schema.isKey || schema.parent.kind !== 'list') return false;
  return schema.type.typedefs.some(
    ({ module, name }) => module === 'SNMPv2-TC' && name === 'RowStatus',
  );
}

/** What is stored when `value` is written to a leaf: itself, unless it is a RowStatus action. */
export function storedValue(leaf: DataSchema, value: string): string {
  const isAction = value === 'createAndGo' || value === 'createAndWait' || value === 'notReady';
  if (!isAction || !isRowStatus(leaf)) return value;
  if (value === 'createAndGo') return 'active';
  if (value === 'createAndWait') return 'notInService';
  const message = `${leaf.name} cannot be set to notReady; use notInService to keep the row unused`;
  throw elementFault('invalid-value', leaf.name, message);
}

export function destroysRow(schema: DataSchema, value: Branch['slots'][number]): boolean {
  return value === DESTROY && isRowStatus(schema);
}
