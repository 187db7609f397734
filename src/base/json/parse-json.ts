// JSON.parse cannot pause, rounds large numbers, drops a repeated name and tells no lines.
import { isUtf8 } from 'node:buffer';
import { quoted } from '../text/printable.js';
import type { Paced } from '../work/work.js';
import { JsonError, type JsonNode } from './json-node.js';
import { lineAt, Tape, TapeNode } from './tape.js';

export const DEFAULT_MAX_JSON_DEPTH = 256;

const BYTES_PER_TURN = 16 * 1024;
const [QUOTE, BACKSLASH, COMMA, COLON, AT_SIGN] = [0x22, 0x5c, 0x2c, 0x3a, 0x40];
const [OPEN_OBJECT, OPEN_ARRAY] = [0x7b, 0x5b];
/** A closing bracket's code is this much more than the opening one's. */
const TO_CLOSING = 2;
const LONGEST_LITERAL = 400;
const LITERAL = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;
const ESCAPE = /^\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/;

const COMMON_SLIPS: readonly (readonly [found: RegExp, cause: string])[] = [
  [/^```/, 'this is a Markdown fence; remove it and the closing one'],
  [/^(\/[/*]|#)/, 'JSON has no comments; remove it, or write YAML'],
  [/^['\u201c\u201d]/, 'a string needs plain double quotes'],
  [/^\u00a0/, 'the line has a no-break space; type a plain one instead'],
  [/^-?0\d/, 'a number cannot start with 0; put text in double quotes'],
];

function isInLiteral(byte: number): boolean {
  const isLetter = (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
  return (
    isLetter || (byte >= 0x30 && byte <= 0x39) || byte === 0x2b || byte === 0x2d || byte === 0x2e
  );
}

type Expected = 'value' | 'name' | 'colon' | 'comma' | 'rest of string' | 'end';

/** Checks all the syntax of RFC 8259 and notes where the tokens are. It keeps a stack of its own. */
class Scanner {
  readonly tape: Tape;
  private at = 0;
  private expected: Expected = 'value';
  private readonly open: number[] = [];
  private string = { start: 0, hasEscapes: false, isName: false };

  constructor(
    private readonly bytes: Buffer,
    private readonly maxDepth: number,
  ) {
    this.tape = new Tape(bytes);
    if (bytes.toString('utf8', 0, 3) === '\ufeff') this.at = 3;
  }

  *scan(): Paced<void> {
    const { bytes } = this;
    while (this.at < bytes.length) {
      const end = Math.min(this.at + BYTES_PER_TURN, bytes.length);
      while (this.at < end) this.step(bytes[this.at] as number, end);
      yield;
    }
    if (this.expected === 'end') return;
    this.fail(
      this.tape.length === 0 && this.expected === 'value' ? 'it is empty' : 'it ends too soon',
    );
  }

  private step(byte: number, end: number): void {
    const { expected } = this;
    if (expected === 'rest of string') this.continueString(end);
    else if (byte === 0x20 || byte === 0x0a || byte === 0x09 || byte === 0x0d) this.at++;
    else if (this.closes(byte)) this.close();
    else if (expected === 'value') this.startValue(byte);
    else if (expected === 'name' && byte === QUOTE) this.startString(true);
    else if (expected === 'colon' && byte === COLON) this.advance('value');
    else if (expected === 'comma' && byte === COMMA) this.advance(this.firstInside());
    else this.unexpected();
  }

  private advance(expected: Expected): void {
    this.at++;
    this.expected = expected;
  }

  private get bracket(): number | undefined {
    const token = this.open.at(-1);
    return token === undefined ? undefined : this.bytes[this.tape.startOf(token)];
  }

  private firstInside(): Expected {
    return this.bracket === OPEN_OBJECT ? 'name' : 'value';
  }

  private closes(byte: number): boolean {
    if (byte !== OPEN_OBJECT + TO_CLOSING && byte !== OPEN_ARRAY + TO_CLOSING) return false;
    if (byte - TO_CLOSING !== this.bracket) return false;
    if (this.expected === 'comma' || this.open.at(-1) === this.tape.length - 1) return true;
    return (
      this.expected === this.firstInside() && this.fail('remove the comma after the last item')
    );
  }

  private close(): void {
    this.tape.close(this.open.pop() as number);
    this.at++;
    this.endValue();
  }

  private endValue(): void {
    this.expected = this.open.length > 0 ? 'comma' : 'end';
  }

  private startValue(byte: number): void {
    if (byte === QUOTE) this.startString(false);
    else if (byte !== OPEN_OBJECT && byte !== OPEN_ARRAY) this.literal();
    else if (this.open.push(this.tape.add(this.at, 0)) <= this.maxDepth)
      this.advance(this.firstInside());
    else {
      const message = `the JSON is nested deeper than the limit of ${this.maxDepth} levels`;
      throw new JsonError('too-big', message, lineAt(this.bytes, this.at));
    }
  }

  private literal(): void {
    const { bytes, at: start } = this;
    let end = start;
    while (end - start <= LONGEST_LITERAL && isInLiteral(bytes[end] ?? 0)) end++;
    if (end - start > LONGEST_LITERAL) this.fail(`a number has over ${LONGEST_LITERAL} digits`);
    if (!LITERAL.test(bytes.toString('latin1', start, end))) this.unexpected();
    this.tape.add(start, end);
    this.at = end;
    this.endValue();
  }

  private startString(isName: boolean): void {
    this.string = { start: this.at, hasEscapes: false, isName };
    this.advance('rest of string');
  }

  private continueString(end: number): void {
    const { bytes } = this;
    let { at } = this;
    let byte = 0;
    while (at < end && (byte = bytes[at] as number) >= 0x20 && byte !== QUOTE && byte !== BACKSLASH)
      at++;
    this.at = at;
    if (at === end) return;
    if (byte === QUOTE) this.endString();
    else if (byte === BACKSLASH) this.escape();
    else
      this.fail('a string has a line break or control code; close it, or write that as \\n or \\t');
  }

  private escape(): void {
    const [escape] = ESCAPE.exec(this.bytes.toString('latin1', this.at, this.at + 6)) ?? [];
    this.at += escape?.length ?? this.fail('a string has an unknown escape; write \\ as \\\\');
    this.string.hasEscapes = true;
  }

  private endString(): void {
    const { start, hasEscapes, isName } = this.string;
    const token = this.tape.add(start, ++this.at);
    if (hasEscapes) this.tape.flag(token);
    const mayBeMetadata = hasEscapes || this.bytes[start + 1] === AT_SIGN;
    if (isName && mayBeMetadata) this.tape.flag(this.open.at(-1) as number);
    if (isName) this.expected = 'colon';
    else this.endValue();
  }

  private unexpected(): never {
    const [found = ''] = this.bytes.toString('utf8', this.at, this.at + 20).split(/[\r\n]/);
    const wanted = {
      value: 'a value',
      name: 'a name in double quotes',
      colon: 'a colon',
      comma: 'a comma or a closing bracket',
      'rest of string': 'a closing quote',
      end: 'the end, after one value',
    }[this.expected];
    const [, slip] = COMMON_SLIPS.find(([pattern]) => pattern.test(found)) ?? [];
    return this.fail(slip ?? `expected ${wanted}, but found ${quoted(found)}`);
  }

  private fail(cause: string): never {
    throw new JsonError('malformed', `not valid JSON: ${cause}`, lineAt(this.bytes, this.at));
  }
}

/** The value of a JSON text, which refers to `bytes`. Throws a `JsonError`. */
export function* parseJson(bytes: Buffer, maxDepth = DEFAULT_MAX_JSON_DEPTH): Paced<JsonNode> {
  if (!isUtf8(bytes)) throw new JsonError('malformed', 'not valid JSON: it must be in UTF-8');
  const scanner = new Scanner(bytes, maxDepth);
  yield* scanner.scan();
  return new TapeNode(scanner.tape, 0, '');
}
