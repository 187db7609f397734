import { quoted } from '../../../base/index.js';
import { XPathError } from './xpath-error.js';

export interface Token {
  readonly kind: 'name' | 'number' | 'literal' | 'symbol' | 'end';
  /** As written: a literal has its quotes, and a name its prefix. */
  readonly text: string;
  readonly offset: number;
}

const NAME_START = 'A-Za-z_\\u00c0-\\u1fff\\u2070-\\ufffd';
const NAME = `[${NAME_START}][${NAME_START}0-9.\\u00b7-]*`;
const FORMS = [
  ['name', `${NAME}(?::(?:${NAME}|\\*))?`],
  ['number', '\\d+(?:\\.\\d*)?|\\.\\d+'],
  ['literal', `"[^"]*"|'[^']*'`],
  ['symbol', '::|\\.\\.|//|[!<>]=|[()[\\].@,/|+=<>*-]'],
] as const;
const TOKEN = FORMS.map(([, pattern]) => `(${pattern})`).join('|');

/** The tokens of an expression (XPath 1.0 section 3.7), read as they are asked for. */
export class Tokens {
  private readonly pattern = new RegExp(TOKEN, 'y');
  private offset = 0;
  private following: Token | undefined;
  current: Token;

  constructor(private readonly text: string) {
    this.current = this.scan();
  }

  /** The token after the current one. */
  peek(): Token {
    return (this.following ??= this.scan());
  }

  take(): Token {
    const taken = this.current;
    this.current = this.peek();
    this.following = undefined;
    return taken;
  }

  /** Takes the current token if it is one of `texts`. */
  accept<Text extends string>(...texts: Text[]): Text | undefined {
    const found = texts.find((text) => text === this.current.text);
    if (found !== undefined) this.take();
    return found;
  }

  expect(text: string): void {
    if (this.accept(text) === undefined) this.unexpected(`"${text}"`);
  }

  unexpected(wanted: string): never {
    const { kind, text } = this.current;
    return this.fail(`expected ${wanted} but found ${kind === 'end' ? 'the end' : quoted(text)}`);
  }

  fail(problem: string, offset = this.current.offset): never {
    throw new XPathError(`at character ${offset + 1} of ${quoted(this.text)}: ${problem}`);
  }

  private scan(): Token {
    const { text } = this;
    while (this.offset < text.length && ' \t\r\n'.includes(text.charAt(this.offset))) this.offset++;
    const { offset } = this;
    if (offset === text.length) return { kind: 'end', text: '', offset };
    this.pattern.lastIndex = offset;
    const match = this.pattern.exec(text);
    const form = FORMS.find((_, index) => match?.[index + 1] !== undefined);
    if (!match || !form) return this.fail(describeStray(text.charAt(offset)), offset);
    this.offset = this.pattern.lastIndex;
    return { kind: form[0], text: match[0], offset };
  }
}

function describeStray(character: string): string {
  if (character === '$') return 'no variables are defined; write the value in their place';
  if (`"'`.includes(character)) return `this string has no closing ${character}`;
  return `${quoted(character)} has no meaning here`;
}
