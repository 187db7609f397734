// An index as snmpwalk breaks it down: `.ipv4."192.0.2.1".646`, `.'abc'` or `[2][STRING: abc]`.
import { parseOctets } from '../../../models/yang/index.js';
import {
  decodePart,
  isCounted,
  parseOid,
  type IndexPart,
  type LeafCodec,
  type Oid,
  type SmiValue,
} from '../../../models/mib/index.js';
import type { Loss } from './reading.js';

export type ValueReader = (text: string, codec: LeafCodec | undefined) => SmiValue | Loss;

const LOSSY_INDEX =
  'snmpwalk printed each unprintable octet of the index as a dot, so the file does not say which row is meant; walk again with -Ob (or -On)';

/** By InetAddressType: ipv4, ipv6, ipv4z, ipv6z. */
const ADDRESS_HINTS = ['1d.1d.1d.1d', `${'1x:'.repeat(15)}1x`].flatMap((hint, at) => [
  [at + 1, hint] as const,
  [at + 3, `${hint}%4d`] as const,
]);

/** The part that the next arc belongs to, and the one before it. */
function partsAround(index: readonly IndexPart[], arcs: Oid) {
  let [at, rest] = [0, arcs];
  for (let part; rest.length > 0 && (part = index[at]); at++) {
    rest = rest.slice(decodePart(part, rest)?.[1] ?? rest.length);
  }
  return { previous: index[at - 1], part: index[at] };
}

function quotedArcs(quote: string, text: string, addressType: number | undefined): Oid | Loss {
  const hint = ADDRESS_HINTS.find(([type]) => type === addressType)?.[1];
  const address = hint === undefined ? undefined : parseOctets(hint, text);
  if (address) return [address.length, ...address];
  if (text.includes('.')) return { problem: LOSSY_INDEX };
  const octets = Buffer.from(text);
  return quote === '"' ? [octets.length, ...octets] : [...octets];
}

function arcsOfValue(value: SmiValue | Loss, part: IndexPart): Oid | Loss {
  if ('problem' in value) return value;
  if ('number' in value) return [Number(value.number)];
  const arcs = [...('oid' in value ? value.oid : value.octets)];
  return isCounted(part) ? [arcs.length, ...arcs] : arcs;
}

function segmentArcs(
  segment: string,
  index: readonly IndexPart[],
  before: Oid,
  readValue: ValueReader,
) {
  const numbers = parseOid(segment);
  if (numbers) return numbers;
  const { previous, part } = partsAround(index, before);
  const [, quote, text = ''] = /^\\?(["'])(.*?)\\?\1$/s.exec(segment) ?? [];
  if (quote) {
    return quotedArcs(
      quote,
      text,
      previous?.codec.syntax.labels?.has('ipv4') ? before.at(-1) : undefined,
    );
  }
  return part && arcsOfValue(readValue(segment, part.codec), part);
}

/** The arcs of an index, from its printed segments. */
export function readIndex(
  segments: readonly string[],
  index: readonly IndexPart[],
  readValue: ValueReader,
): Oid | Loss {
  let arcs: Oid = [];
  for (const segment of segments) {
    const more = segmentArcs(segment, index, arcs, readValue);
    if (more && 'problem' in more && more.problem === LOSSY_INDEX) return more;
    if (!more || 'problem' in more) {
      return {
        problem: 'the index cannot be read; walk again with -Ob (or -On)',
        example: segment,
      };
    }
    arcs = [...arcs, ...more];
  }
  return arcs;
}
