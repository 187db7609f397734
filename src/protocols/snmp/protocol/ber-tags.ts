import type { SmiType } from '../../../models/mib/index.js';

/** RFC 3416 3. An snmprec file uses the same numbers. */
export const TAGS = {
  INTEGER: 2,
  'OCTET STRING': 4,
  'OBJECT IDENTIFIER': 6,
  IpAddress: 64,
  Counter32: 65,
  Gauge32: 66,
  TimeTicks: 67,
  Opaque: 68,
  Counter64: 70,
  noSuchObject: 128,
  noSuchInstance: 129,
  endOfMibView: 130,
} as const;

/** Undefined for NULL, the exceptions, and types that SMIv2 does not have. */
export function typeOfTag(tag: number): SmiType | undefined {
  const name = Object.entries(TAGS).find(([, number]) => number === tag)?.[0];
  return tag < TAGS.noSuchObject ? (name as SmiType | undefined) : undefined;
}
