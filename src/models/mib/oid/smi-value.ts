import type { Oid } from './oid.js';

export type NumberType = 'INTEGER' | 'Counter32' | 'Gauge32' | 'TimeTicks' | 'Counter64';
export type OctetsType = 'OCTET STRING' | 'IpAddress' | 'Opaque';

/** A value as SNMP carries it (RFC 3416 3). */
export type SmiValue =
  | { readonly type: NumberType; readonly number: bigint }
  | { readonly type: OctetsType; readonly octets: Buffer }
  | { readonly type: 'OBJECT IDENTIFIER'; readonly oid: Oid };

export type SmiType = SmiValue['type'];
