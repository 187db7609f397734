// A value as snmpwalk prints it, with or without MIBs, types (-Oq, -OQ) and units.
import { isTextHint, parseOctets } from '../../../models/yang/index.js';
import {
  parseOid,
  type OctetsType,
  type Oid,
  type SmiValue,
  type Syntax,
} from '../../../models/mib/index.js';
import { readOpaqueNumber } from './opaque-number.js';
import { splitType, type PrintedType } from './printed-types.js';
import { NO_VALUE, unreadable, type Loss } from './reading.js';

export interface PrintContext {
  readonly syntax: Syntax | undefined;
  /** Whether snmpwalk is known to have applied the object's display hint. */
  readonly isHinted: boolean;
  readonly readOid: (name: string) => Oid | Loss;
}

const RADIX_PREFIX = new Map([
  ['x', '0x'],
  ['o', '0o'],
  ['b', '0b'],
]);
const LONGEST_OCTETS = 65535;

/** `1:02:03:04.05`, `1 day, 2:03:04.05` or `26:03:04.05`. */
function readTicks(text: string): bigint | undefined {
  const form = /^(?:(\d{1,4})(?::| days?, ))?(\d{1,5}):(\d\d):(\d\d)\.(\d\d)$/;
  const [whole, days = '0', ...clock] = form.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const bases = [24, 60, 60, 100];
  return BigInt(
    clock.reduce((sum, part, at) => sum * (bases[at] ?? 0) + Number(part), Number(days)),
  );
}

function readNumber(text: string, { syntax, isHinted }: PrintContext): bigint | undefined {
  const ticks = readTicks(text.trim());
  if (ticks !== undefined) return ticks;
  const [word = ''] = text.trim().split(/\s/, 1);
  const labelled = /^[\w-]*\((-?\d{1,20})\)$/.exec(word)?.[1] ?? syntax?.labels?.get(word);
  if (labelled !== undefined) return BigInt(labelled);
  const prefix = RADIX_PREFIX.get(syntax?.hint ?? '');
  if (prefix && (isHinted || /[a-f]/.test(word))) {
    return Number.isNaN(Number(prefix + word)) ? undefined : BigInt(prefix + word);
  }
  const digits = syntax?.hint?.startsWith('d-') ? word.replace('.', '') : word;
  return /^-?\d{1,20}$/.test(digits) ? BigInt(digits) : readTicks(word);
}

/** Pairs of digits; with -OT, each line of them ends in their text. */
function readHex(text: string): Buffer | undefined {
  const words = text.replace(/ \[.{1,16}?\]$/gms, '').split(/\s+/);
  const isHex = words.every((word) => /^([0-9A-F]{2})?$/i.test(word));
  return isHex ? Buffer.from(words.join(''), 'hex') : undefined;
}

/** The octets are followed by each set bit's name or number, and a number can look like an octet. */
function readBits(text: string): Buffer | undefined {
  const words = text.split(/\s+/).filter(Boolean);
  let setBits = 0;
  for (const [at, word] of words.entries()) {
    if (!/^[0-9A-F]{2}$/i.test(word) || at + setBits === words.length)
      return readHex(words.slice(0, at).join(' '));
    setBits += parseInt(word, 16).toString(2).replaceAll('0', '').length;
  }
  return readHex(text);
}

/** Where the string that opens `text` closes; -1 if it does not. */
export function closingQuote(text: string, from = 1): number {
  for (let at = from; at < text.length; at++) {
    if (text[at] === '"') return at;
    if (text[at] === '\\') at++;
  }
  return -1;
}

function unquoted(text: string): string | undefined {
  const trimmed = text.trimEnd().replace(/" +Hex: [0-9A-F ]*$/, '"');
  if (!text.startsWith('"') || closingQuote(trimmed) !== trimmed.length - 1) return undefined;
  return trimmed.slice(1, -1).replace(/\\(["\\])/g, '$1');
}

function readString(text: string, { syntax, isHinted }: PrintContext): Buffer | undefined {
  const hint = syntax?.type === 'OCTET STRING' ? syntax.hint : undefined;
  const raw = isHinted && hint !== undefined ? undefined : unquoted(text);
  if (raw !== undefined || hint === undefined) return Buffer.from(raw ?? text);
  return parseOctets(hint, text) ?? parseOctets(hint, text.trim());
}

/** Hex without quotes: `0x0a1b` from PySNMP, `0a 1b` from Junos, `0a:1b` from SNMP4J. */
const BARE_HEX = /^(?:0x((?:[0-9a-f]{2})+)|([0-9a-f]{2}(?:[\s:]+[0-9a-f]{2})+))\s*$/i;

/** With no type to go by, snmpwalk's hex is in quotes and ends in a space. */
function readUntypedString(text: string, context: PrintContext): Buffer | undefined {
  const raw = unquoted(text);
  if (raw !== undefined && /^[0-9A-F]{2} /.test(raw) && /[ \]]\n?$/.test(raw))
    return readHex(raw) ?? readString(text, context);
  const [, packed, spaced] = BARE_HEX.exec(text) ?? [];
  const hint = context.syntax?.hint;
  const hex = (packed ?? spaced)?.replace(/[\s:]/g, '');
  const octets = hex === undefined ? undefined : Buffer.from(hex, 'hex');
  if (hint === undefined) return octets ?? readString(text, context);
  return isTextHint(hint) ? readString(text, context) : (readString(text, context) ?? octets);
}

function readAs(
  type: PrintedType,
  text: string,
  context: PrintContext,
): SmiValue | Loss | undefined {
  const octets = (read: Buffer | undefined, as: OctetsType = 'OCTET STRING') =>
    read && read.length <= LONGEST_OCTETS ? { type: as, octets: read } : undefined;
  switch (type) {
    case 'STRING':
      return octets(readString(text, context));
    case 'OCTET STRING':
      return octets(readUntypedString(text, context));
    case 'Hex-STRING':
      return octets(readHex(text));
    case 'BITS':
      return octets(readBits(text));
    case 'Opaque':
      return octets(readOpaqueNumber(text) ?? readHex(text.replace(/^0x/, '')), 'Opaque');
    case 'IpAddress':
      return octets(parseOctets(text.includes(':') ? '1x:' : '1d.', text.trim()), 'IpAddress');
    case 'OBJECT IDENTIFIER': {
      const oid = context.readOid(text.trim());
      return 'problem' in oid ? oid : { type: 'OBJECT IDENTIFIER', oid };
    }
    default: {
      const number = readNumber(text, context);
      return number === undefined ? undefined : { type, number };
    }
  }
}

export function readPrintedValue(printed: string, context: PrintContext): SmiValue | Loss {
  if (/^(NULL\s*$|No Such (Object|Instance) )/.test(printed)) return NO_VALUE;
  const [printedType, text] = splitType(printed);
  const isBare = printedType === undefined;
  const known = context.syntax?.type;
  // Some tools put every value in quotes.
  const isQuotedValue = known !== undefined && known !== 'OCTET STRING' && known !== 'Opaque';
  const inner = isQuotedValue && !/STRING/.test(printedType ?? '') ? unquoted(text) : undefined;
  const quotedValue = inner && known && readAs(printedType ?? known, inner, context);
  if (quotedValue && !('problem' in quotedValue)) return quotedValue;
  const guessed = text.startsWith('"') ? 'OCTET STRING' : undefined;
  const type = printedType ?? guessed ?? known ?? (parseOid(text) ? 'INTEGER' : 'STRING');
  return (
    readAs(
      type,
      text,
      isBare && text.trim() === '""' ? { ...context, isHinted: false } : context,
    ) ?? unreadable(printed)
  );
}
