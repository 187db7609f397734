import { InputError, printable } from '../../../base/index.js';

const TAB_WIDTH = 8;
const [TAB, LINE_FEED, SPACE, SLASH, SEMICOLON, OPEN, CLOSE] = [9, 10, 32, 47, 59, 123, 125];
/** One double-quoted string without escapes, and the end of its statement. */
const PLAIN_TEXT = /[ \t\n]+"[^"\\]*";/y;
const ESCAPES = new Map([
  ['n', '\n'],
  ['t', '\t'],
  ['"', '"'],
  ['\\', '\\'],
]);

/** Reads the tokens of RFC 7950 6.1. */
export class Scanner {
  line = 1;
  /** Set when the last argument is quoted in a way that only YANG 1.0 allows. */
  looseQuoting: string | undefined;
  readonly #text: string;
  readonly #quoteOrEscape = /["\\]/g;
  #at = 0;
  #nextLineFeed = -1;

  constructor(
    text: string,
    readonly file: string,
  ) {
    const bare = text.replace(/^\ufeff/, '');
    this.#text = bare.includes('\r') ? bare.replace(/\r\n?/g, '\n') : bare;
  }

  fail(message: string, line = this.line): never {
    throw new InputError({ message, file: this.file, line });
  }

  /** The first character of the next token, or '' at the end. */
  peek(): string {
    const text = this.#text;
    for (let at = this.#at; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === SPACE || code === TAB) continue;
      if (code === LINE_FEED) this.line++;
      else {
        this.#at = at;
        if (code !== SLASH || !this.#skipComment()) return text.charAt(at);
        at = this.#at - 1;
      }
    }
    this.#at = text.length;
    return '';
  }

  /** Passes over the rest of a statement, if that is only plain text. */
  skipPlainText(): boolean {
    const text = this.#text;
    PLAIN_TEXT.lastIndex = this.#at;
    if (!PLAIN_TEXT.test(text)) return false;
    const end = PLAIN_TEXT.lastIndex;
    if (this.#nextLineFeed < this.#at) this.#findLineFeed(this.#at);
    while (this.#nextLineFeed < end) {
      this.line++;
      this.#findLineFeed(this.#nextLineFeed + 1);
    }
    this.#at = end;
    return true;
  }

  skipCharacter(): void {
    this.#at++;
  }

  word(): string {
    const start = this.#at;
    const text = this.#text;
    let at = start;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === SPACE || code === SEMICOLON || code === LINE_FEED || code === TAB) break;
      if (code === OPEN || code === CLOSE) break;
      if (code === SLASH && '/*'.includes(text[at + 1] ?? ' ')) break;
    }
    this.#at = at;
    return text.slice(start, at);
  }

  argument(): string {
    this.looseQuoting = undefined;
    if (!this.#atQuote()) {
      const word = this.word();
      if (/["']/.test(word)) this.looseQuoting = 'a quote inside an unquoted string; quote it all';
      return word;
    }
    let text = this.#quoted();
    while (this.peek() === '+') {
      this.#at++;
      if (!this.#atQuote()) this.fail('expected a quoted string after +');
      text += this.#quoted();
    }
    return text;
  }

  #findLineFeed(from: number): void {
    const found = this.#text.indexOf('\n', from);
    this.#nextLineFeed = found < 0 ? Infinity : found;
  }

  #atQuote(): boolean {
    const character = this.peek();
    return character === '"' || character === "'";
  }

  #skipComment(): boolean {
    const kind = this.#text[this.#at + 1];
    if (kind === '/') {
      const end = this.#text.indexOf('\n', this.#at);
      this.#at = end < 0 ? this.#text.length : end;
    } else if (kind === '*') {
      const end = this.#text.indexOf('*/', this.#at + 2);
      if (end < 0) this.fail('this comment never ends; close it with */');
      this.line += this.#text.slice(this.#at, end).split('\n').length - 1;
      this.#at = end + 2;
    }
    return kind === '/' || kind === '*';
  }

  #quoted(): string {
    const start = this.#at;
    const single = this.#text[start] === "'";
    const end = single ? this.#text.indexOf("'", start + 1) : this.#closingQuote(start + 1);
    if (end < 0) this.fail(`this string never ends; close it with ${this.#text.charAt(start)}`);
    this.#at = end + 1;
    let text = this.#text.slice(start + 1, end);
    if (text.includes('\n')) {
      const lines = text.split('\n');
      this.line += lines.length - 1;
      if (!single) text = withoutLayout(lines, this.#columnAfter(start));
    }
    return single || !text.includes('\\') ? text : this.#unescape(text);
  }

  #closingQuote(from: number): number {
    this.#quoteOrEscape.lastIndex = from;
    while (this.#quoteOrEscape.test(this.#text)) {
      const found = this.#quoteOrEscape.lastIndex - 1;
      if (this.#text[found] === '"') return found;
      this.#quoteOrEscape.lastIndex++;
    }
    return -1;
  }

  #columnAfter(index: number): number {
    const before = this.#text.slice(this.#text.lastIndexOf('\n', index) + 1, index + 1);
    return before.length + (before.split('\t').length - 1) * (TAB_WIDTH - 1);
  }

  #unescape(text: string): string {
    return text.replace(/\\(.)/gs, (escape, character: string) => {
      const meaning = ESCAPES.get(character);
      if (meaning !== undefined) return meaning;
      this.looseQuoting = `the escape ${printable(escape)} in double quotes; use single quotes, or double the backslash`;
      return escape;
    });
  }
}

/** Drops the indentation and the trailing blanks of a double-quoted string (RFC 7950 6.1.3). */
function withoutLayout(lines: readonly string[], column: number): string {
  return lines
    .map((line, index) => (index === 0 ? line : withoutIndent(line, column)))
    .map((line, index) => (index === lines.length - 1 ? line : line.trimEnd()))
    .join('\n');
}

function withoutIndent(line: string, column: number): string {
  let width = 0;
  let index = 0;
  for (; width < column && (line[index] === ' ' || line[index] === '\t'); index++) {
    width += line[index] === ' ' ? 1 : TAB_WIDTH;
  }
  return ' '.repeat(Math.max(0, width - column)) + line.slice(index);
}
