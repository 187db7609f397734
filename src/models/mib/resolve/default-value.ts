import { memo } from '../../../base/index.js';
import { formatOctets, parseOctets } from '../../yang/index.js';
import { formatOid, parseOid, type Oid } from '../oid/oid.js';
import type { Literal } from '../smi/definitions.js';
import { contains } from './intervals.js';
import { allowedBy, isNumber, type SmiType } from './smi-type.js';

const LONGEST_NUMBER = 128;

/** A DEFVAL as it is written, for `smiv2:defval`. */
export function formatLiteral(literal: Literal): string {
  if (literal.kind === 'list') return `{ ${literal.items.join(', ')} }`.replace('  ', ' ');
  if (literal.kind === 'hex') return `'${literal.text}'H`;
  return literal.kind === 'binary' ? `'${literal.text}'B` : literal.text;
}

function integerOf(literal: Literal): bigint | undefined {
  if (literal.kind === 'list' || literal.text.length > LONGEST_NUMBER) return undefined;
  const { kind, text } = literal;
  const digits = kind === 'hex' ? `0x${text}` : kind === 'binary' ? `0b${text}` : text;
  return /^(?:-?\d+|0x[\da-f]+|0b[01]+)$/i.test(digits) ? BigInt(digits) : undefined;
}

/** ASN.1 pads a short last octet with zero bits. */
function octetsOf(literal: Literal): Buffer | undefined {
  if (literal.kind === 'list') return literal.items.length === 0 ? Buffer.alloc(0) : undefined;
  const { kind, text } = literal;
  if (kind === 'text') return Buffer.from(text);
  if (kind === 'hex' && /^[\da-f]*$/i.test(text)) {
    return Buffer.from(text.length % 2 === 0 ? text : `${text}0`, 'hex');
  }
  if (kind !== 'binary' || !/^[01]*$/.test(text)) return undefined;
  return Buffer.from((text.match(/.{1,8}/g) ?? []).map((bits) => parseInt(bits.padEnd(8, '0'), 2)));
}

const spellings = new WeakMap<object, ReadonlyMap<bigint | string, string>>();

/** Each label by its number and in lower case. Many objects may share one long enumeration. */
function labelsBySpelling(labels: ReadonlyMap<string, bigint>) {
  return memo(spellings, labels, () => {
    const found = new Map<bigint | string, string>();
    for (const [label, value] of [...labels].reverse())
      found.set(value, label).set(label.toLowerCase(), label);
    return found;
  });
}

function labelOf(literal: Literal, labels: ReadonlyMap<string, bigint>): string | undefined {
  const written = literal.kind === 'list' ? literal.items.join() : literal.text;
  if (literal.kind !== 'number' && labels.has(written)) return written;
  return labelsBySpelling(labels).get(integerOf(literal) ?? written.toLowerCase());
}

function bitsOf(literal: Literal, labels: ReadonlyMap<string, bigint>): string | undefined {
  if (literal.kind === 'list' || literal.kind === 'name') {
    const names = new Set(literal.kind === 'list' ? literal.items : [literal.text]);
    return [...names].every((name) => labels.has(name)) ? [...names].join(' ') : undefined;
  }
  const octets = literal.text === '0' ? Buffer.alloc(0) : octetsOf(literal);
  if (!octets || (literal.kind === 'text' && octets.length > 0)) return undefined;
  const isSet = (bit: number) => (octets[bit >> 3] ?? 0) & (0x80 >> (bit & 7));
  return [...labels].flatMap(([name, bit]) => (isSet(Number(bit)) ? [name] : [])).join(' ');
}

function stringOf(literal: Literal, type: SmiType): string | undefined {
  const hint = type.base === 'OctetString' ? type.hint : undefined;
  const asHinted = hint && literal.kind === 'text' ? parseOctets(hint, literal.text) : undefined;
  const fits = (octets: Buffer | undefined) =>
    octets && contains(allowedBy(type), [[BigInt(octets.length), BigInt(octets.length)]]);
  const octets = [asHinted, octetsOf(literal)].find(fits);
  if (!octets || hint === undefined) return octets?.toString('base64');
  const text = formatOctets(hint, octets);
  return text === undefined || /[\p{Cc}\p{NChar}]/u.test(text) ? undefined : text;
}

const dotted = (literal: Literal): string =>
  literal.kind === 'list' ? literal.items.join('.') : literal.text;

function addressOf(literal: Literal): string | undefined {
  const parts = literal.kind === 'hex' ? octetsOf(literal) : parseOid(dotted(literal));
  const octets = [...(parts ?? [])];
  return octets.length === 4 && octets.every((octet) => octet < 256) ? octets.join('.') : undefined;
}

function oidValueOf(
  literal: Literal,
  oidNamed: (name: string) => Oid | undefined,
): string | undefined {
  const [first = '', ...rest] = dotted(literal).split('.');
  const start = /^\d*$/.test(first) ? parseOid(first) : oidNamed(first);
  const oid = start && parseOid([...start, ...rest].join('.'));
  if (oid?.length === 1 && oid[0] === 0) return '0.0';
  const [top = 3, second = 40] = oid ?? [];
  return oid && oid.length > 1 && (top === 2 || (top < 2 && second < 40))
    ? formatOid(oid)
    : undefined;
}

/** A DEFVAL as a YANG value; undefined if it does not fit the type. */
export function defaultValue(
  literal: Literal,
  type: SmiType,
  oidNamed: (name: string) => Oid | undefined,
): string | undefined {
  if (type.labels) return (type.base === 'Bits' ? bitsOf : labelOf)(literal, type.labels);
  if (type.base === 'ObjectIdentifier') return oidValueOf(literal, oidNamed);
  if (type.base === 'IpAddress' || type.base === 'NetworkAddress') return addressOf(literal);
  if (!isNumber(type)) return stringOf(literal, type);
  const number = integerOf(literal);
  return number !== undefined && contains(allowedBy(type), [[number, number]])
    ? `${number}`
    : undefined;
}
