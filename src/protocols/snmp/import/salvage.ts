// Makes the most of a value from an agent that may break its MIB.
import { isUtf8 } from 'node:buffer';
import { isTextHint, parseOctets } from '../../../models/yang/index.js';
import {
  formatOid,
  type LeafCodec,
  type SmiValue,
  type Syntax,
} from '../../../models/mib/index.js';
import type { Loss } from '../walk/reading.js';

export interface Salvaged {
  /** Undefined if the value cannot be kept. */
  readonly canonical: string | undefined;
  readonly loss?: Loss;
}

function shown(value: SmiValue): string {
  if ('number' in value) return String(value.number);
  return 'oid' in value ? formatOid(value.oid) : `0x${value.octets.toString('hex')}`;
}

function withoutTrailingZeros(octets: Buffer): Buffer {
  return octets.subarray(0, octets.findLastIndex((octet) => octet !== 0) + 1);
}

/** A number or an address that was sent as people write it. */
function spelledOut(text: string, { type, hint }: Syntax): SmiValue | undefined {
  if (type !== 'OCTET STRING' && type !== 'IpAddress') {
    return /^-?\d{1,20}$/.test(text) ? { type: 'INTEGER', number: BigInt(text) } : undefined;
  }
  if (hint === undefined || text === '') return undefined;
  const octets = parseOctets(hint, text) ?? parseOctets(hint, text.replace(/[- ]/g, ':'));
  return octets && { type, octets };
}

/** The value that the agent plainly meant, and what was wrong with the one it gave. */
function mended(value: SmiValue, { syntax }: LeafCodec): [SmiValue, string] | undefined {
  if (!('octets' in value)) return undefined;
  const octets = withoutTrailingZeros(value.octets);
  if (syntax.type === 'OCTET STRING' && syntax.hint !== undefined && isTextHint(syntax.hint)) {
    if (isUtf8(octets))
      return [{ ...value, octets }, 'the text ends in NUL octets, which were cut off'];
    const text = Buffer.from(octets.toString('latin1'));
    return [{ ...value, octets: text }, 'the text is not UTF-8, and was read as Latin-1'];
  }
  const meant = spelledOut(octets.toString('latin1'), syntax);
  return meant && [meant, 'the value came as text'];
}

/** What is wrong with a value that its leaf takes all the same. */
function flawOf(value: SmiValue, canonical: string, codec: LeafCodec): string | undefined {
  const { type, yangType } = codec.syntax;
  if (codec.isUnion) return undefined;
  if (value.type !== type) return `the type is ${value.type}, not ${type}`;
  const kept = yangType.kind === 'bits' ? codec.toSmi(canonical) : undefined;
  if (!kept || !('octets' in kept) || !('octets' in value)) return undefined;
  const isWhole = withoutTrailingZeros(kept.octets).equals(withoutTrailingZeros(value.octets));
  return isWhole ? undefined : 'bits that the MIB does not name were left out';
}

export function salvage(value: SmiValue, codec: LeafCodec): Salvaged {
  const faulty = (canonical: string | undefined, problem: string) => ({
    canonical,
    loss: { problem, example: shown(value) },
  });
  const canonical = codec.fromSmi(value);
  if (canonical !== undefined) {
    const flaw = flawOf(value, canonical, codec);
    return flaw === undefined ? { canonical } : faulty(canonical, flaw);
  }
  const [meant, mending = ''] = mended(value, codec) ?? [];
  const rescued = meant && codec.fromSmi(meant);
  if (rescued !== undefined) return faulty(rescued, mending);
  const { type } = codec.syntax;
  const problem =
    value.type === type
      ? 'the MIB does not allow the value'
      : `the type is ${value.type}, not ${type}`;
  return faulty(undefined, problem);
}
