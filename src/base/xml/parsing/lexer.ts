import { quoted } from '../../text/printable.js';
import type { XmlLimits } from '../limits.js';
import { XmlError } from '../xml-error.js';
import { referent } from './references.js';

const code = (character: string): number => character.charCodeAt(0);
export const [LESS, SLASH, BANG, QUESTION] = [code('<'), code('/'), code('!'), code('?')];
const [GREATER, AMPERSAND, BRACKET, COLON] = [code('>'), code('&'), code(']'), code(':')];
const [EQUALS, QUOTE, APOSTROPHE, SPACE] = [code('='), code('"'), code("'"), code(' ')];
const [LINE_FEED, RETURN] = [code('\n'), code('\r')];

const LONGEST_REFERENCE = 64;

// XML 1.0 section 2.3, less U+1680 and U+FEFF, which fast-xml-parser takes for white space.
const NAME_START = String.raw`A-Za-z_\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u167f\u1681-\u1fff\u200c-\u200d\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufefe\uff00-\ufffd\u{10000}-\u{effff}`;
const NAME = String.raw`[${NAME_START}][\u0300-\u036f${NAME_START}\d.\xb7\u203f\u2040-]*`;
const QUALIFIED_NAME = new RegExp(`^${NAME}(?::${NAME})?$`, 'u');

const [STARTS_NAME, CONTINUES_NAME, NEEDS_CHECK] = [1, 2, 4];
const NAME_BYTES = Uint8Array.from({ length: 256 }, (_, byte) => {
  if (byte > 0x7f || byte === COLON) return NEEDS_CHECK;
  const character = String.fromCharCode(byte);
  return /[A-Za-z_]/.test(character) ? STARTS_NAME : /[\d.-]/.test(character) ? CONTINUES_NAME : 0;
});

export function countLineFeeds(bytes: Buffer, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) if (bytes[at] === LINE_FEED) count++;
  return count;
}

/**
 * Steps over the tokens of UTF-8 XML and refuses malformed ones, which fast-xml-parser lets
 * through. It builds nothing. Control characters have been refused already.
 */
export class Lexer {
  at = 0;

  constructor(
    readonly bytes: Buffer,
    private readonly limits: XmlLimits,
  ) {}

  fail(message: string, at = this.at, reason: XmlError['reason'] = 'malformed'): never {
    throw new XmlError(reason, message, countLineFeeds(this.bytes, 0, at) + 1);
  }

  slice(start: number, end: number): string {
    return this.bytes.toString('utf8', start, end);
  }

  startsWith(ascii: string): boolean {
    return this.bytes.toString('latin1', this.at, this.at + ascii.length) === ascii;
  }

  skipSpace(): boolean {
    const start = this.at;
    while ((this.bytes[this.at] ?? LESS) <= SPACE) this.at++;
    return this.at > start;
  }

  skipPast(end: string, what: string): void {
    const found = this.bytes.indexOf(end, this.at, 'latin1');
    if (found < 0) this.fail(`${what} is not closed with ${end}`);
    this.at = found + end.length;
  }

  /** Whether text can be cut here without splitting a character or a CRLF. */
  canCutAt(at: number): boolean {
    const byte = this.bytes[at] ?? 0;
    return (byte & 0xc0) !== 0x80 && !(byte === LINE_FEED && this.bytes[at - 1] === RETURN);
  }

  /** Steps to the next markup, or to about `limit`. True if more than white space was passed. */
  text(limit: number): boolean {
    const { bytes } = this;
    let [at, hasText] = [this.at, false];
    while (at < limit || !this.canCutAt(at)) {
      const byte = bytes[at] ?? LESS;
      if (byte === LESS) break;
      if (byte > SPACE) hasText = true;
      if (byte === BRACKET && bytes[at + 1] === BRACKET && bytes[at + 2] === GREATER) {
        this.fail('"]]>" is not allowed in text; write "]]&gt;"', at);
      }
      at = byte === AMPERSAND ? this.endOfReference(at) : at + 1;
    }
    this.at = at;
    return hasText;
  }

  name(): void {
    const { bytes, at: start } = this;
    let [at, seen] = [start, 0];
    for (let kind; (kind = NAME_BYTES[bytes[at] ?? 0] ?? 0) !== 0; at++) seen |= kind;
    this.at = at;
    this.checkTagSize(start);
    if (seen < NEEDS_CHECK && NAME_BYTES[bytes[start] ?? 0] === STARTS_NAME) return;
    if (at === start) this.expected('a name (write "<" in text as "&lt;")');
    const name = this.slice(start, at);
    if (!QUALIFIED_NAME.test(name)) this.fail(`${quoted(name)} is not a valid XML name`);
  }

  /** Steps from the name of the tag at `start` to its end. True for an empty-element tag. */
  restOfTag(start: number): boolean {
    if (this.bytes[this.at] !== GREATER) this.attributes(start);
    const isEmpty = this.take(SLASH);
    if (!this.take(GREATER)) this.expected('">" to end the tag, or a space and an attribute');
    return isEmpty;
  }

  /** Steps over an end tag if it has the name that stands between `start` and `end`. */
  takeEndTag(start: number, end: number): boolean {
    const { bytes } = this;
    let at = this.at + 2;
    for (let other = start; other < end;) if (bytes[at++] !== bytes[other++]) return false;
    while ((bytes[at] ?? LESS) <= SPACE) at++;
    if (bytes[at] !== GREATER) return false;
    this.at = at + 1;
    return true;
  }

  private take(byte: number): boolean {
    if (this.bytes[this.at] !== byte) return false;
    this.at++;
    return true;
  }

  private expected(what: string): never {
    const found = this.slice(this.at, this.at + 20);
    this.fail(`expected ${what}, but ${found ? `found ${quoted(found)}` : 'the XML ends'}`);
  }

  private checkLimit(count: number, limit: number, what: string): void {
    if (count > limit) this.fail(`a tag has more than ${limit} ${what}`, this.at, 'too-big');
  }

  private checkTagSize(start: number): void {
    this.checkLimit(this.at - start, this.limits.maxTagBytes, 'bytes');
  }

  private attributes(tagStart: number): void {
    const start = this.at;
    // Most tags of a bulk message that have any have one, whose name need not be read as text.
    if (this.startsAttribute()) this.attribute(tagStart);
    if (this.startsAttribute()) {
      this.at = start;
      this.severalAttributes(tagStart);
    }
    this.checkTagSize(tagStart);
  }

  private startsAttribute(): boolean {
    return this.skipSpace() && NAME_BYTES[this.bytes[this.at] ?? 0] !== 0;
  }

  private severalAttributes(tagStart: number): void {
    const names = new Set<string>();
    let namespaces = 0;
    while (this.startsAttribute()) {
      const name = this.slice(this.at, this.attribute(tagStart));
      if (names.has(name)) this.fail(`attribute ${quoted(name)} is given twice; remove one`);
      names.add(name);
      if (name === 'xmlns' || name.startsWith('xmlns:')) namespaces++;
      this.checkLimit(namespaces, this.limits.maxNamespaces, 'namespace declarations');
      this.checkLimit(names.size - namespaces, this.limits.maxAttributes, 'attributes');
    }
  }

  /** Steps over one attribute, and gives the end of its name. */
  private attribute(tagStart: number): number {
    const start = this.at;
    this.name();
    const end = this.at;
    this.skipSpace();
    if (!this.take(EQUALS)) this.expected(`"=" after attribute ${quoted(this.slice(start, end))}`);
    this.skipSpace();
    const quote = this.bytes[this.at];
    if (quote !== QUOTE && quote !== APOSTROPHE) this.expected('an attribute value in quotes');
    if (!this.takeValue(quote, tagStart))
      this.expected(`the closing quote of attribute ${quoted(this.slice(start, end))}`);
    return end;
  }

  /** Steps from an opening quote past the closing one. False if there is none. */
  private takeValue(quote: number, tagStart: number): boolean {
    const { bytes } = this;
    const last = tagStart + this.limits.maxTagBytes;
    let at = this.at + 1;
    for (let byte; at <= last && (byte = bytes[at] ?? LESS) !== quote && byte !== LESS;)
      at = byte === AMPERSAND ? this.endOfReference(at) : at + 1;
    this.at = at;
    this.checkTagSize(tagStart);
    return this.take(quote);
  }

  private endOfReference(start: number): number {
    const text = this.bytes.toString('latin1', start + 1, start + LONGEST_REFERENCE);
    const name = /^#?\w+(?=;)/.exec(text)?.[0];
    if (name === undefined) this.fail('"&" starts no reference; write it as "&amp;"', start);
    if (referent(name) === undefined) {
      const fault = name.startsWith('#')
        ? 'is not a character that XML allows'
        : 'is not an entity of XML; write the character itself';
      this.fail(`"&${name};" ${fault}`, start);
    }
    return start + name.length + 2;
  }
}
