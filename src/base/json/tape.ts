import type { JsonKind, JsonNode } from './json-node.js';

/** Set on a string that has escapes, and on an object that may have metadata. */
const FLAG = 2 ** 31;
const LINE_FEED = 0x0a;

const KINDS: Readonly<Record<number, JsonKind>> = {
  0x7b: 'object',
  0x5b: 'array',
  0x22: 'string',
  0x74: 'boolean',
  0x66: 'boolean',
  0x6e: 'null',
};

export function lineAt(bytes: Buffer, offset: number): number {
  let line = 1;
  for (let at = -1; (at = bytes.indexOf(LINE_FEED, at + 1)) >= 0 && at < offset;) line++;
  return line;
}

/**
 * Where each token of a JSON text is, in two numbers: its first byte, and then a scalar's end or
 * the token that follows an object or array. Nothing is decoded until it is asked for.
 */
export class Tape {
  length = 0;
  private words = new Uint32Array(256);

  constructor(readonly bytes: Buffer) {}

  add(start: number, end: number): number {
    if (2 * this.length === this.words.length) {
      const larger = new Uint32Array(2 * this.words.length);
      larger.set(this.words);
      this.words = larger;
    }
    this.words[2 * this.length] = start;
    this.words[2 * this.length + 1] = end;
    return this.length++;
  }

  /** Ends the object or array at `token` after the tokens that have been added. */
  close(token: number): void {
    this.words[2 * token + 1] = this.length + (this.isFlagged(token) ? FLAG : 0);
  }

  flag(token: number): void {
    this.words[2 * token + 1] = this.endOf(token) + FLAG;
  }

  isFlagged(token: number): boolean {
    return (this.words[2 * token + 1] as number) >= FLAG;
  }

  startOf(token: number): number {
    return this.words[2 * token] as number;
  }

  endOf(token: number): number {
    return (this.words[2 * token + 1] as number) & 0x7fffffff;
  }

  kindOf(token: number): JsonKind {
    return KINDS[this.bytes[this.startOf(token)] as number] ?? 'number';
  }

  stringAt(token: number): string {
    const [start, end] = [this.startOf(token), this.endOf(token)];
    if (!this.isFlagged(token)) return this.bytes.toString('utf8', start + 1, end - 1);
    return JSON.parse(this.bytes.toString('utf8', start, end)) as string;
  }
}

export class TapeNode implements JsonNode {
  readonly kind: JsonKind;

  constructor(
    private readonly tape: Tape,
    private readonly token: number,
    readonly name: string,
  ) {
    this.kind = tape.kindOf(token);
  }

  private get hasChildren(): boolean {
    return this.kind === 'object' || this.kind === 'array';
  }

  get text(): string {
    const { tape, token } = this;
    if (this.kind === 'string') return tape.stringAt(token);
    if (this.hasChildren) return '';
    return tape.bytes.toString('latin1', tape.startOf(token), tape.endOf(token));
  }

  get line(): number {
    return lineAt(this.tape.bytes, this.tape.startOf(this.token));
  }

  get mayHaveMetadata(): boolean {
    return this.kind === 'object' && this.tape.isFlagged(this.token);
  }

  *children(): Iterable<JsonNode> {
    const { tape } = this;
    const end = this.hasChildren ? tape.endOf(this.token) : 0;
    for (let token = this.token + 1; token < end;) {
      const name = this.kind === 'object' ? tape.stringAt(token++) : '';
      const child = new TapeNode(tape, token, name);
      yield child;
      token = child.hasChildren ? tape.endOf(token) : token + 1;
    }
  }
}
