// Checks within one row that several MIBs share.
import type { DataNode } from '../../../device/plugin/api.js';
import type { Fault } from '../part.js';
import { MPLS_OID, pointsInto } from '../pointers.js';

const ADDRESS_BITS = new Map([
  ['ipv4', 32],
  ['ipv4z', 32],
  ['ipv6', 128],
  ['ipv6z', 128],
]);

export function prefixLengthFault(
  row: DataNode,
  typeLeaf: string,
  leaf: string,
): Fault | undefined {
  const [type = '', length = 0] = [row.text(typeLeaf), row.number(leaf)];
  const bits = ADDRESS_BITS.get(type) ?? length;
  return length > bits
    ? { message: `${leaf} is ${length}, but an ${type} address has ${bits} bits; shorten it`, leaf }
    : undefined;
}

/** A pointer outside the MPLS MIBs may be to a vendor's table, which is not ours to judge. */
export function pointerFault(
  row: DataNode,
  leaf: string,
  entryOid: string,
  table: string,
): Fault | undefined {
  const pointer = row.text(leaf);
  if (!pointsInto(pointer, MPLS_OID) || pointsInto(pointer, entryOid)) return undefined;
  return { message: `${leaf} must point at a row of ${table} (${entryOid}), or be 0.0`, leaf };
}

export function orderFault(row: DataNode, minLeaf: string, maxLeaf: string): Fault | undefined {
  const [min, max] = [row.number(minLeaf), row.number(maxLeaf)];
  if (min === undefined || max === undefined || min <= max) return undefined;
  return { message: `${minLeaf} (${min}) is above ${maxLeaf} (${max}); put the lower bound first` };
}
