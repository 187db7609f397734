// The names that tools print for a value's type.
import type { SmiType } from '../../../models/mib/index.js';

/** `STRING`, `Hex-STRING` and `BITS` also say how the octets are written; `OCTET STRING` does not. */
export type PrintedType = SmiType | 'STRING' | 'Hex-STRING' | 'BITS';

/** net-snmp's names come first. Case, spaces, hyphens and underscores do not count. */
const NAMES: Readonly<Record<PrintedType, string>> = {
  INTEGER: 'INTEGER Integer32 Int',
  Counter32: 'Counter32 Counter',
  Counter64: 'Counter64',
  Gauge32: 'Gauge32 Gauge Unsigned32 Unsigned UInteger32 UInteger',
  TimeTicks: 'Timeticks TimeStamp',
  STRING: 'STRING',
  'Hex-STRING': 'HexString Hex',
  BITS: 'BITS BitString',
  'OCTET STRING': 'OctetString OctetStr DisplayString SnmpAdminString PhysAddress MacAddress',
  'OBJECT IDENTIFIER': 'OID ObjectIdentifier ObjectId ObjectIdentity',
  IpAddress: 'IpAddress NetworkAddress IpAddr',
  Opaque: 'Opaque',
};

const TYPES = new Map(
  Object.entries(NAMES).flatMap(([type, names]) =>
    names.split(' ').map((name) => [name.toLowerCase(), type as PrintedType] as const),
  ),
);

const WRONG_TYPE = /^Wrong Type \(should be [^)]{1,40}\): /i;
/** Scripts that convert other tools' output may double the colon. */
const TYPED = /^([a-z][\w -]{1,20})::?(?: |$|(?=\n))/i;

export function typeNamed(name: string): PrintedType | undefined {
  return TYPES.get(name.toLowerCase().replace(/[ _-]/g, ''));
}

/** The type that is printed before a value, if there is one, and the rest. */
export function splitType(printed: string): [type: PrintedType | undefined, text: string] {
  const value = printed.replace(WRONG_TYPE, '');
  const [prefix = '', name = ''] = TYPED.exec(value) ?? [];
  const type = typeNamed(name);
  return [type, type ? value.slice(prefix.length) : value];
}
