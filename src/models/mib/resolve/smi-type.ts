import type { MibType } from '../library/mib.js';
import type { Intervals } from './intervals.js';

/** The types that SNMP sends, by the names that the `smi:syntax` extension gives them. */
export type BaseType =
  | 'Integer32'
  | 'Unsigned32'
  | 'Gauge32'
  | 'Counter32'
  | 'Counter64'
  | 'TimeTicks'
  | 'IpAddress'
  | 'NetworkAddress'
  | 'Opaque'
  | 'OctetString'
  | 'ObjectIdentifier'
  | 'Bits';

/** A SYNTAX with all that it inherits. */
export interface SmiType {
  readonly base: BaseType;
  readonly labels?: ReadonlyMap<string, bigint> | undefined;
  /** The values of a number or the sizes of a string, if they are restricted. */
  readonly bounds?: Intervals | undefined;
  readonly hint?: string | undefined;
  /** The textual convention that YANG can derive this type from, by restricting it at most. */
  readonly parent?: MibType | undefined;
  /** Whether the bounds are its own and not the parent's. */
  readonly restricts?: boolean;
  /** The names of the textual conventions that it is built on. */
  readonly conventions: readonly string[];
}

export const BASE_TYPES: ReadonlyMap<string, BaseType> = new Map([
  ['INTEGER', 'Integer32'],
  ['Integer32', 'Integer32'],
  ['Unsigned32', 'Unsigned32'],
  ['UInteger32', 'Unsigned32'],
  ['Gauge', 'Gauge32'],
  ['Gauge32', 'Gauge32'],
  ['Counter', 'Counter32'],
  ['Counter32', 'Counter32'],
  ['Counter64', 'Counter64'],
  ['TimeTicks', 'TimeTicks'],
  ['IpAddress', 'IpAddress'],
  ['NetworkAddress', 'NetworkAddress'],
  ['Opaque', 'Opaque'],
  ['OCTET STRING', 'OctetString'],
  ['OBJECT IDENTIFIER', 'ObjectIdentifier'],
  ['ObjectName', 'ObjectIdentifier'],
  ['NotificationName', 'ObjectIdentifier'],
  ['BITS', 'Bits'],
]);

export const INT32 = [-(2n ** 31n), 2n ** 31n - 1n] as const;
export const UINT32 = [0n, 2n ** 32n - 1n] as const;
const OCTETS = [0n, 65535n] as const;

/** The least and greatest value or size of each type that may be restricted (RFC 2578 7.1). */
export const EXTENTS: ReadonlyMap<BaseType, Intervals[number]> = new Map<
  BaseType,
  Intervals[number]
>([
  ['Integer32', INT32],
  ['Unsigned32', UINT32],
  ['Gauge32', UINT32],
  ['Counter32', UINT32],
  ['TimeTicks', UINT32],
  ['Counter64', [0n, 2n ** 64n - 1n]],
  ['OctetString', OCTETS],
  ['Opaque', OCTETS],
]);

export const isOctets = ({ base }: SmiType): boolean => base === 'OctetString' || base === 'Opaque';

export const isNumber = (type: SmiType): boolean => EXTENTS.has(type.base) && !isOctets(type);

export function allowedBy({ base, bounds }: SmiType): Intervals {
  const extent = EXTENTS.get(base);
  return bounds ?? (extent ? [extent] : []);
}
