// A row's key values as the end of its instances' OIDs, and back (RFC 2578 7.7).
import type { LeafCodec } from './leaf-codec.js';
import { MAX_ARC, MAX_ARCS, type Oid } from './oid.js';
import type { SmiValue } from './smi-value.js';

export interface IndexPart {
  readonly codec: LeafCodec;
  readonly implied: boolean;
}

/** Whether the part's arcs follow one that counts them. */
export function isCounted({ codec: { syntax }, implied }: IndexPart): boolean {
  const isSequence = ['OCTET STRING', 'Opaque', 'OBJECT IDENTIFIER'].includes(syntax.type);
  return isSequence && !implied && syntax.fixedSize === undefined;
}

function encodePart(part: IndexPart, key: string): Oid | undefined {
  const value = part.codec.toSmi(key);
  if (!value) return undefined;
  if ('number' in value) {
    return value.number >= 0 && value.number <= MAX_ARC ? [Number(value.number)] : undefined;
  }
  const arcs = 'oid' in value ? value.oid : value.octets;
  const { fixedSize = arcs.length } = part.codec.syntax;
  if (arcs.length !== fixedSize || arcs.length > MAX_ARCS) return undefined;
  if (part.codec.syntax.isNetworkAddress) return [1, ...arcs];
  return isCounted(part) ? [arcs.length, ...arcs] : [...arcs];
}

/** Undefined if no OID can say these keys: a negative number, say, or a very long string. */
export function encodeIndex(index: readonly IndexPart[], keys: readonly string[]): Oid | undefined {
  const suffix: number[] = [];
  for (const [at, part] of index.entries()) {
    const key = keys[at];
    const arcs = key === undefined ? undefined : encodePart(part, key);
    if (!arcs) return undefined;
    suffix.push(...arcs);
  }
  return suffix;
}

/** The value at the start of `arcs`, and how many of them it takes. */
export function decodePart(part: IndexPart, arcs: Oid): [SmiValue, number] | undefined {
  const { type, fixedSize, isNetworkAddress } = part.codec.syntax;
  const first = arcs[0];
  const isString = type === 'OCTET STRING' || type === 'IpAddress' || type === 'Opaque';
  if (!isString && type !== 'OBJECT IDENTIFIER') {
    return first === undefined ? undefined : [{ type, number: BigInt(first) }, 1];
  }
  if (isNetworkAddress && first !== 1) return undefined;
  const start = isCounted(part) || isNetworkAddress ? 1 : 0;
  const end = start + (isCounted(part) ? (first ?? 0) : (fixedSize ?? arcs.length));
  if (end > arcs.length) return undefined;
  const own = arcs.slice(start, end);
  if (!isString) return [{ type, oid: own }, end];
  return own.every((arc) => arc < 256) ? [{ type, octets: Buffer.from(own) }, end] : undefined;
}

/** The canonical key values; undefined unless `suffix` is exactly one valid index. */
export function decodeIndex(index: readonly IndexPart[], suffix: Oid): string[] | undefined {
  const keys: string[] = [];
  let rest = suffix;
  for (const part of index) {
    const decoded = decodePart(part, rest);
    const key = decoded && part.codec.fromSmi(decoded[0]);
    if (!decoded || key === undefined) return undefined;
    keys.push(key);
    rest = rest.slice(decoded[1]);
  }
  return rest.length === 0 ? keys : undefined;
}
