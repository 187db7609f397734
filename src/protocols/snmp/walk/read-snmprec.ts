// snmpsim's recordings: one `OID|tag|value` to a line.
import { parseOctets } from '../../../models/yang/index.js';
import { parseOid, type SmiType, type SmiValue } from '../../../models/mib/index.js';
import { typeOfTag } from '../protocol/ber-tags.js';
import { NO_VALUE, unreadable, type Loss, type Reading } from './reading.js';

/** The tag may ask for hex (x) or backslash escapes (e), and may name a variation module. */
const RECORD = /^([\d.]+) {0,8}\| {0,8}(\d*)([xe]?)(?::(\w+))? {0,8}\|(.*)$/s;

const ESCAPES = new Map([
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
  ['0', '\0'],
  ['a', '\x07'],
  ['b', '\b'],
  ['f', '\f'],
  ['v', '\v'],
]);

export function isSnmprec(text: string): boolean {
  const first = /^[ \t]*\.?\d+\.\d[\d. ]*(.)/m.exec(text);
  return first?.[1] === '|' && !/^\S+ = /m.test(text.slice(0, first.index));
}

function octetsOf(text: string, encoding: string): Buffer | undefined {
  if (encoding === '') return Buffer.from(text);
  if (encoding === 'x') {
    const hex = text.replace(/^0x|[\s:]/g, '');
    return hex.length % 2 === 0 && !/[^0-9a-f]/i.test(hex) ? Buffer.from(hex, 'hex') : undefined;
  }
  const unescaped = Buffer.from(text)
    .toString('latin1')
    .replace(/\\(?:x([0-9a-fA-F]{2})|(.))/gs, (_, hex?: string, letter = '') =>
      hex
        ? String.fromCharCode(parseInt(hex, 16))
        : (ESCAPES.get(letter as string) ?? (letter as string)),
    );
  return Buffer.from(unescaped, 'latin1');
}

function valueOf(type: SmiType, octets: Buffer): SmiValue | undefined {
  if (type === 'OCTET STRING' || type === 'Opaque') return { type, octets };
  const text = octets.toString('latin1').trim();
  if (type === 'IpAddress') {
    const address = octets.length === 4 ? octets : parseOctets('1d.', text);
    return address && { type, octets: address };
  }
  if (type !== 'OBJECT IDENTIFIER') {
    return /^-?\d{1,20}$/.test(text) ? { type, number: BigInt(text) } : undefined;
  }
  const oid = parseOid(text);
  return oid && { type, oid };
}

/** A variation module's value before it has run, if its options give one. */
function startingValue(
  options: string,
  encoding: string,
): [text: string, encoding: string] | undefined {
  const [, key, text] = /(?:^|,)(value|hexvalue|initial)=([^,]*)/.exec(options) ?? [];
  return text === undefined ? undefined : [text, key === 'hexvalue' ? 'x' : encoding];
}

function readValue([tag = '', encoding = '', variation, text = '']: (string | undefined)[]):
  SmiValue | Loss {
  const given: [string, string] | undefined = variation
    ? startingValue(text, encoding)
    : [text, encoding];
  if (!given)
    return { problem: 'an snmpsim variation module computes the value', example: variation ?? '' };
  const type = typeOfTag(Number(tag));
  if (!type) return NO_VALUE;
  const octets = octetsOf(...given);
  return (octets && valueOf(type, octets)) ?? unreadable(text);
}

export function* readSnmprec(text: string): Iterable<Reading> {
  // A space at the end of a value is one of its octets, unless numbers are padded with them too.
  const isPadded = /\|(2|65|66|67|70)\|-?\d+[ \t]+$/m.test(text);
  for (const [at, untrimmed] of text.split('\n').entries()) {
    const [line, record] = [at + 1, isPadded ? untrimmed.trim() : untrimmed.trimStart()];
    if (record === '' || record.startsWith('#')) continue;
    const [, name = '', ...fields] = RECORD.exec(record) ?? [];
    const oid = parseOid(name);
    const loss = { problem: 'the line is not OID|tag|value', example: record };
    yield oid ? { line, oid, value: readValue(fields) } : { line, subject: 'the file', loss };
  }
}
