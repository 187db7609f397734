// Our values in the shapes that net-snmp reads and writes.
import type { WireVarbind } from 'net-snmp';
import {
  formatOid,
  MAX_ARCS,
  parseOid,
  type Oid,
  type SmiValue,
} from '../../../models/mib/index.js';
import { TAGS, typeOfTag } from './ber-tags.js';
import { mendOids } from './mend-ber.js';

export interface Varbind {
  readonly oid: Oid;
  readonly value: SmiValue | 'noSuchObject' | 'noSuchInstance' | 'endOfMibView';
}

mendOids();

/** BER needs two arcs, so an OID of one gets a 0 after it. */
export const wireOid = (oid: Oid): string => formatOid(oid.length < 2 ? [oid[0] ?? 0, 0] : oid);

export const oidFromWire = parseOid;

/** The package takes a Counter64 as its BER content, which must be minimal and not look negative. */
function counter64Octets(number: bigint): Buffer {
  const hex = number.toString(16);
  const padding = hex.length % 2 === 1 ? '0' : /^[89a-f]/.test(hex) ? '00' : '';
  return Buffer.from(padding + hex, 'hex');
}

function wireValue(value: SmiValue): unknown {
  if ('oid' in value) return wireOid(value.oid);
  if ('octets' in value) return value.type === 'IpAddress' ? value.octets.join('.') : value.octets;
  return value.type === 'Counter64' ? counter64Octets(value.number) : Number(value.number);
}

export function toWire({ oid, value }: Varbind): WireVarbind {
  return typeof value === 'string'
    ? { oid: wireOid(oid), type: TAGS[value], value: null }
    : { oid: wireOid(oid), type: TAGS[value.type], value: wireValue(value) };
}

/** Undefined for NULL, the exceptions and malformed values. */
export function valueFromWire({ type: tag, value }: WireVarbind): SmiValue | undefined {
  const type = typeOfTag(tag);
  if (type === undefined || value === null) return undefined;
  switch (type) {
    case 'OBJECT IDENTIFIER': {
      const oid = oidFromWire(value as string);
      return oid && { type, oid };
    }
    case 'IpAddress':
      return { type, octets: Buffer.from(parseOid(value as string) ?? []) };
    case 'OCTET STRING':
    case 'Opaque':
      return { type, octets: value as Buffer };
    case 'Counter64':
      return { type, number: BigInt(`0x0${(value as Buffer).toString('hex')}`) };
    default:
      return { type, number: BigInt(value as number) };
  }
}

const LONGEST_HEADERS = 12;
const LONGEST_NUMBER = 9;

const oidBytes = (oid: Oid) =>
  oid.reduce((sum, arc) => sum + Math.ceil((32 - Math.clz32(arc | 1)) / 7), 0);

/** No less than the varbind takes in a message. */
export function bytesOf({ oid, value }: Varbind): number {
  const fixed = LONGEST_HEADERS + oidBytes(oid);
  if (typeof value === 'string') return fixed;
  if ('oid' in value) return fixed + oidBytes(value.oid);
  return fixed + ('octets' in value ? value.octets.length : LONGEST_NUMBER);
}

export const fitsInOid = (...parts: Oid[]) =>
  parts.reduce((length, part) => length + part.length, 0) <= MAX_ARCS;
