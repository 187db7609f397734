import type { Value } from '../../device/plugin/api.js';

export const ZERO_DOT_ZERO = '0.0';

/** The reserved MplsIndexType value, the single octet 0x00. */
export const NO_INDEX = 'AA==';

/** mplsStdMIB, and the OIDs of the entries below it that pointers lead to. */
export const MPLS_OID = '1.3.6.1.2.1.10.166';
export const CROSS_CONNECT_OID = `${MPLS_OID}.2.1.10.1`;
export const TUNNEL_OID = `${MPLS_OID}.3.2.2.1`;
export const RESOURCE_OID = `${MPLS_OID}.3.2.6.1`;

export function pointsInto(pointer: string | undefined, oid: string): pointer is string {
  return pointer?.startsWith(`${oid}.`) === true;
}

/** What follows the column in a pointer into the table whose entry is `oid`. */
function indexArcs(pointer: string | undefined, oid: string): number[] | undefined {
  return pointsInto(pointer, oid)
    ? pointer
        .slice(oid.length + 1)
        .split('.')
        .slice(1)
        .map(Number)
    : undefined;
}

/** The keys of the cross-connect that a pointer names: three strings, each after its length. */
export function crossConnectKeys(pointer: string | undefined): Value[] | undefined {
  const arcs = indexArcs(pointer, CROSS_CONNECT_OID) ?? [];
  const keys: Value[] = [];
  while (arcs.length > 0) keys.push(Buffer.from(arcs.splice(0, arcs.shift())).toString('base64'));
  return keys.length === 3 ? keys : undefined;
}

export function resourceKeys(pointer: string | undefined): Value[] | undefined {
  const arcs = indexArcs(pointer, RESOURCE_OID);
  return arcs?.length === 1 ? arcs : undefined;
}
