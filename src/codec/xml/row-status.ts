// The part of SNMP's RowStatus (RFC 2579) that acts when a row is written.
import type { DataSchema } from '../../models/yang/schema.js';
import type { Branch } from '../../data/tree.js';
import { elementFault } from './fault.js';

const DESTROY = 'destroy';

export function isRowStatus(schema: DataSchema): boolean {
  if (schema.kind !== 'leaf' || schema.isKey || schema.parent.kind !== 'list') return false;
  return schema.type.typedefs.some(
    ({ module, name }) => module === 'SNMPv2-TC' && name === 'RowStatus',
  );
}

export function storedRowStatus(leaf: DataSchema, value: string): string {
  if (value === 'createAndGo') return 'active';
  if (value === 'createAndWait') return 'notInService';
  if (value !== 'notReady') return value;
  const message = `${leaf.name} cannot be set to notReady; use notInService to keep the row unused`;
  throw elementFault('invalid-value', leaf.name, message);
}

export function destroysRow(schema: DataSchema, value: Branch['slots'][number]): boolean {
  return value === DESTROY && isRowStatus(schema);
}
