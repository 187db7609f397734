// Mends what routers are known to send in place of well-formed XML.
import { isUtf8 } from 'node:buffer';
import { BASE } from './protocol.js';

/** Stands for a character that XML cannot carry. */
export const REPLACEMENT = '\ufffd';

const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const REFERENCE = /<!\[CDATA\[[^]*?\]\]>|&#(x[\da-f]+|\d+);/gi;
/** Huawei pads its messages with NUL bytes. */
const PADDING = [0x00, 0x09, 0x0a, 0x0d, 0x20];

const USUAL_PREFIXES = { nc: BASE, junos: 'http://xml.juniper.net/junos/*/junos' };

export interface Repair {
  readonly bytes: Buffer;
  /** How many characters have been replaced. */
  readonly replaced: number;
}

export function withoutPadding(bytes: Buffer): Buffer {
  const start = bytes.findIndex((byte) => !PADDING.includes(byte));
  let end = bytes.length;
  while (bytes[end - 1] === 0) end--;
  return bytes.subarray(Math.max(start, 0), end);
}

function isAllowed(reference: string): boolean {
  const code = Number(/^x/i.test(reference) ? `0${reference}` : reference);
  return code <= 0x10ffff && String.fromCodePoint(code).search(FORBIDDEN) < 0;
}

/** Some Junos releases leave `<routing-engine>` open in their answer to a commit. */
function closeRoutingEngine(text: string): string {
  const count = (tag: RegExp): number => text.match(tag)?.length ?? 0;
  if (count(/<routing-engine[\s>]/g) !== count(/<\/routing-engine>/g) + 1) return text;
  const end = /<\/commit-results>/.test(text) ? /<\/commit-results>/ : /<ok\/>|<\/rpc-reply>/;
  return text.replace(end, '</routing-engine>$&');
}

/** Junos may use `nc:` or `junos:` without declaring it. */
function declarePrefixes(text: string): string {
  const lacking = Object.entries(USUAL_PREFIXES).filter(
    ([prefix]) => text.includes(`${prefix}:`) && !text.includes(`xmlns:${prefix}=`),
  );
  const declarations = lacking.map(([prefix, namespace]) => ` xmlns:${prefix}="${namespace}"`);
  return text.replace(/<[\w.:-]+/, `$&${declarations.join('')}`);
}

const replacementsIn = (text: string): number => text.split(REPLACEMENT).length - 1;

export function repair(bytes: Buffer): Repair {
  const decoded = bytes.toString();
  const text = declarePrefixes(closeRoutingEngine(decoded))
    .replace(FORBIDDEN, REPLACEMENT)
    .replace(REFERENCE, (whole, code?: string) => (!code || isAllowed(code) ? whole : REPLACEMENT));
  // Decoding has already replaced the bytes that are not UTF-8.
  const genuine = isUtf8(bytes) ? replacementsIn(decoded) : 0;
  return { bytes: Buffer.from(text), replaced: replacementsIn(text) - genuine };
}
