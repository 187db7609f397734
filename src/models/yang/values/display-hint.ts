// The DISPLAY-HINT of an OCTET STRING, in both directions (RFC 2579 3.1).
import { isUtf8 } from 'node:buffer';

interface Field {
  /** The first octet says how often the field repeats. */
  readonly counted: boolean;
  readonly octets: number;
  /** Undefined for text. */
  readonly radix: number | undefined;
  readonly separator: string;
  readonly terminator: string;
}

const FIELD = /(?:(\*)(\d+)([xdoat])([^\d*]?)([^\d*]?)|(\d+)([xdoat])([^\d*]?))/gy;
const RADIX: Readonly<Record<string, number>> = { x: 16, d: 10, o: 8 };
const LONGEST_NUMBER = 1024;

function fieldsOf(hint: string): Field[] {
  return Array.from(hint.matchAll(FIELD), (match) => ({
    counted: match[1] !== undefined,
    octets: Math.max(1, Number(match[2] ?? match[6])),
    radix: RADIX[match[3] ?? match[7] ?? ''],
    separator: match[4] ?? match[8] ?? '',
    terminator: match[5] ?? '',
  }));
}

/** The last field applies for as long as there is more. */
function fieldAt(fields: readonly Field[], at: number): Field | undefined {
  return fields[Math.min(at, fields.length - 1)];
}

/** Whether the octets are simply the text. A hint that cannot be read is taken so too. */
export function isTextHint(hint: string): boolean {
  return fieldsOf(hint).every((field) => !field.radix && !field.counted && !field.separator);
}

/** The size that a hint such as `1d.1d.1d.1d:2d` spells out in full. */
export function spelledOutSize(hint: string): number | undefined {
  const fields = fieldsOf(hint);
  const isOpen = fields.length < 2 || fields.at(-1)?.separator !== '';
  if (isOpen || fields.some((field) => field.counted || !field.radix)) return undefined;
  return fields.reduce((size, field) => size + field.octets, 0);
}

function formatField({ radix }: Field, octets: Buffer): string {
  if (radix === undefined) return octets.toString();
  const hex = octets.toString('hex');
  return radix === 16 ? hex : BigInt(`0x${hex}`).toString(radix);
}

/** Undefined if the text would not give these octets back. */
export function formatOctets(hint: string, octets: Buffer): string | undefined {
  if (isTextHint(hint)) return isUtf8(octets) ? octets.toString() : undefined;
  const fields = fieldsOf(hint);
  let text = '';
  for (let at = 0, step = 0, field; at < octets.length && (field = fieldAt(fields, step++));) {
    let repeats = field.counted ? (octets[at++] ?? 0) : 1;
    for (; repeats > 0 && at < octets.length; repeats--) {
      text += formatField(field, octets.subarray(at, (at += field.octets)));
      if (at < octets.length && (repeats > 1 || !field.terminator)) text += field.separator;
    }
    if (at < octets.length) text += field.terminator;
  }
  return parseOctets(hint, text)?.equals(octets) ? text : undefined;
}

/** The one spelling of the octets that `text` stands for, or `text` if it stands for none. */
export function respelled(hint: string, text: string): string {
  const octets = parseOctets(hint, text);
  return (octets && formatOctets(hint, octets)) ?? text;
}

/** The octets of one field at `start`, and where its text ends. */
function readField(field: Field, text: string, start: number): [Buffer, number] | undefined {
  const { radix, octets } = field;
  const widest = radix ? Math.ceil((octets * 8) / Math.log2(radix)) : octets;
  const belongs = (character: string) =>
    radix
      ? !Number.isNaN(parseInt(character, radix))
      : character !== field.separator && character !== field.terminator;
  let end = start;
  while (end < text.length && end - start < widest && belongs(text.charAt(end))) end++;
  const digits = text.slice(start, end);
  if (digits === '') return undefined;
  if (!radix) return [Buffer.from(digits), end];
  if (octets > LONGEST_NUMBER) return undefined;
  const prefix = radix === 16 ? '0x' : radix === 8 ? '0o' : '';
  const hex = BigInt(prefix + digits).toString(16);
  return hex.length > octets * 2
    ? undefined
    : [Buffer.from(hex.padStart(octets * 2, '0'), 'hex'), end];
}

/** Undefined if `text` does not have the hint's form. */
export function parseOctets(hint: string, text: string): Buffer | undefined {
  if (isTextHint(hint)) return Buffer.from(text);
  const fields = fieldsOf(hint);
  const parts: Buffer[] = [];
  let at = 0;
  const skip = (mark: string) => mark !== '' && text[at] === mark && ++at > 0;
  for (let step = 0, field; at < text.length && (field = fieldAt(fields, step++));) {
    const count = Buffer.alloc(field.counted ? 1 : 0);
    parts.push(count);
    for (let repeats = 1; at < text.length && !skip(field.terminator); repeats++) {
      const read = readField(field, text, at);
      if (!read || repeats > 255) return undefined;
      parts.push(read[0]);
      count.fill(repeats);
      at = read[1];
      const isApart = skip(field.separator) || text[at] === field.terminator;
      if (!isApart && field.separator !== '' && at < text.length) return undefined;
      if (!field.counted) break;
    }
  }
  return Buffer.concat(parts);
}
