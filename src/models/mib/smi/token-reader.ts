import { quoted } from '../../../base/index.js';
import type { Token } from './tokenize.js';

export class SmiSyntaxError extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

const LONGEST_WORD = 256;

export class TokenReader {
  position = 0;
  private readonly end: Token;

  constructor(
    private readonly tokens: readonly Token[],
    readonly warn: (message: string, line: number) => void,
  ) {
    this.end = { kind: 'end', text: '', line: tokens.at(-1)?.line ?? 1 };
  }

  get atEnd(): boolean {
    return this.position >= this.tokens.length;
  }

  peek(ahead = 0): Token {
    return this.tokens[this.position + ahead] ?? this.end;
  }

  next(): Token {
    const token = this.peek();
    if (!this.atEnd) this.position++;
    return token;
  }

  /** Whether the next tokens are these keywords or symbols. */
  sees(...words: string[]): boolean {
    return words.every((word, ahead) => {
      const { kind, text } = this.peek(ahead);
      return text === word && (kind === 'name' || kind === 'symbol');
    });
  }

  accept(...words: string[]): boolean {
    if (!this.sees(...words)) return false;
    this.position += words.length;
    return true;
  }

  expect(word: string): void {
    if (!this.accept(word)) throw this.expected(word);
  }

  take(kind: Token['kind'], what: string): string {
    const token = this.peek();
    if (token.kind !== kind) throw this.expected(what);
    if (kind !== 'text' && token.text.length > LONGEST_WORD) {
      throw this.expected(`${what} of at most ${LONGEST_WORD} characters`);
    }
    return this.next().text;
  }

  expected(what: string): SmiSyntaxError {
    const { kind, text, line } = this.peek();
    const found = kind === 'end' ? 'the end of the definition' : quoted(text);
    return new SmiSyntaxError(`expected ${what} but found ${found}`, line);
  }

  /** The items of `{ a, b }`, with commas too many or too few. */
  list<Item>(readItem: () => Item): Item[] {
    const items: Item[] = [];
    this.expect('{');
    for (;;) {
      const { line } = this.peek();
      const commas = this.skipSeparators();
      const closed = this.accept('}');
      const wanted = closed || items.length === 0 ? 0 : 1;
      if (commas > wanted) this.warn('ignored a stray comma', line);
      if (closed) return items;
      items.push(readItem());
      if (commas < wanted) this.warn('supplied a missing comma', line);
    }
  }

  /** Returns how many commas there were. Some converters leave a `?` for each wide space. */
  private skipSeparators(): number {
    let commas = 0;
    while (this.peek().kind === 'symbol' && ',;.?'.includes(this.peek().text)) {
      const { text, line } = this.next();
      if (text === ',') commas++;
      else this.warn(`ignored a stray "${text}"`, line);
    }
    return commas;
  }
}
