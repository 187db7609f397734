import { quoted } from '../../text/printable.js';
import type { Paced } from '../../work/work.js';
import type { XmlLimits } from '../limits.js';
import { checkCharacters } from './check-characters.js';
import { BANG, countLineFeeds, LESS, Lexer, QUESTION, SLASH } from './lexer.js';
import { OpenElement, type Outline, PIECE_BYTES } from './outline.js';

export interface ScanOptions {
  readonly limits: XmlLimits;
  readonly lines?: boolean;
  readonly manyRoots?: boolean;
}

const BYTES_PER_TURN = 256 * 1024;
const [CDATA_START, CDATA_END] = ['<![CDATA[', ']]>'];
const DECLARATION =
  /^<\?xml\s+version\s*=\s*(["'])1\.\d+\1(\s+encoding\s*=\s*(["'])[A-Za-z][\w.-]*\3)?(\s+standalone\s*=\s*(["'])(yes|no)\5)?\s*\?>$/;

/** Checks that a document is well formed, and finds where it can be cut into pieces. */
export class Scanner {
  /** The line of each element, in document order, if asked for. */
  readonly lines: number[] = [];
  private readonly lexer: Lexer;
  private readonly stack = [new OpenElement()];
  private top = this.stack[0] as OpenElement;
  private depth = 0;
  private elements = 0;
  private countedTo = 0;
  private firstMarkup = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly options: ScanOptions,
  ) {
    this.lexer = new Lexer(bytes, options.limits);
  }

  *scan(): Paced<Outline> {
    const { lexer, bytes } = this;
    yield* checkCharacters(lexer);
    if (lexer.startsWith('\xef\xbb\xbf')) lexer.at = 3;
    // Clients put line breaks between messages, so one may come before the declaration.
    lexer.skipSpace();
    this.firstMarkup = lexer.at;
    this.top.open(0, 0, lexer.at, -1);
    while (this.scanUpTo(Math.min(lexer.at + BYTES_PER_TURN, bytes.length))) yield;
    if (this.depth > 0) lexer.fail(`the XML ends before ${this.openName()} is closed`);
    if (this.elements === 0) lexer.fail('there is no XML element');
    return this.top.toOutline(bytes.length, this.elements);
  }

  /** True if there is more. */
  private scanUpTo(end: number): boolean {
    const { lexer, bytes } = this;
    while (lexer.at < end) {
      const next = bytes[lexer.at + 1];
      if (bytes[lexer.at] !== LESS) this.text();
      else if (next === SLASH) this.endTag();
      else if (next === BANG || next === QUESTION) this.otherMarkup();
      else this.startTag();
      if (lexer.at - this.top.pieceStart < PIECE_BYTES) continue;
      this.top.endPiece(lexer.at);
      this.top.startPiece(lexer.at, this.elements);
    }
    return lexer.at < bytes.length;
  }

  private openName(): string {
    return `element ${quoted(this.lexer.slice(this.top.tagStart + 1, this.top.nameEnd))}`;
  }

  private text(): void {
    const { lexer, top } = this;
    if (this.depth === 0) {
      if (!lexer.skipSpace()) this.outsideRoot();
    } else if (lexer.text(top.pieceStart + PIECE_BYTES)) top.pieceHasText = true;
  }

  private outsideRoot(): never {
    const { lexer } = this;
    const [line = ''] = lexer.slice(lexer.at, lexer.at + 40).split('\n');
    const found = line.startsWith('```') ? 'a Markdown fence' : quoted(line);
    return lexer.fail(`${found} stands outside the root element; remove it`);
  }

  private startTag(): void {
    const { lexer, options } = this;
    if (this.depth === 0 && this.elements > 0 && !options.manyRoots) this.outsideRoot();
    if (this.depth >= options.limits.maxDepth) {
      lexer.fail(`elements nest more than ${options.limits.maxDepth} deep`, lexer.at, 'too-big');
    }
    const start = lexer.at++;
    if (options.lines) {
      this.lines.push((this.lines.at(-1) ?? 1) + countLineFeeds(this.bytes, this.countedTo, start));
      this.countedTo = start;
    }
    lexer.name();
    const nameEnd = lexer.at;
    const ordinal = this.elements++;
    if (lexer.restOfTag(start)) return;
    this.top = this.stack[++this.depth] ??= new OpenElement();
    this.top.open(start, nameEnd, lexer.at, ordinal);
  }

  private endTag(): void {
    const { lexer, top: closed } = this;
    const start = lexer.at;
    if (this.depth === 0) this.outsideRoot();
    if (!lexer.takeEndTag(closed.tagStart + 1, closed.nameEnd)) {
      const found = lexer.slice(start, start + 200).replace(/>.*/s, '>');
      lexer.fail(`${this.openName()} is not closed; found ${quoted(found)} instead`);
    }
    this.top = this.stack[--this.depth] as OpenElement;
    if (closed.parts === undefined) return;
    this.top.endPiece(closed.tagStart).push(closed.toOutline(start, this.elements));
    this.top.startPiece(lexer.at, this.elements);
  }

  private otherMarkup(): void {
    const { lexer, top } = this;
    const start = lexer.at;
    const isCdata = lexer.startsWith(CDATA_START);
    if (isCdata && this.depth === 0) this.outsideRoot();
    else if (isCdata) lexer.skipPast(CDATA_END, 'a CDATA section');
    else if (lexer.startsWith('<!--')) this.comment();
    else if (lexer.startsWith('<?')) this.instruction();
    else if (!lexer.startsWith('<!DOCTYPE')) lexer.fail('"<!" starts no comment or CDATA section');
    else lexer.fail('a document type declaration is not allowed (RFC 6241 3.2); remove it');
    top.pieceHasText ||= isCdata;
    if (lexer.at - start < PIECE_BYTES) return;
    top.endPiece(start);
    if (isCdata) this.cutCdata(start + CDATA_START.length, lexer.at - CDATA_END.length);
    top.startPiece(lexer.at, this.elements);
  }

  private cutCdata(first: number, last: number): void {
    for (let start = first, end; start < last; start = end) {
      end = Math.min(start + PIECE_BYTES, last);
      while (!this.lexer.canCutAt(end)) end++;
      this.top.parts?.push({ kind: 'cdata', start, end, ordinal: this.elements, hasText: true });
    }
  }

  private comment(): void {
    const { lexer } = this;
    lexer.at += '<!--'.length;
    lexer.skipPast('--', 'a comment');
    if (!lexer.startsWith('>')) lexer.fail('"--" is not allowed inside a comment');
    lexer.at++;
  }

  private instruction(): void {
    const { lexer } = this;
    const start = lexer.at;
    lexer.at += '<?'.length;
    lexer.name();
    const target = lexer.slice(start + '<?'.length, lexer.at);
    if (target.includes(':') || !(lexer.skipSpace() || lexer.startsWith('?>'))) {
      lexer.fail(`processing instruction ${quoted(target)} is malformed`);
    }
    lexer.skipPast('?>', 'a processing instruction');
    if (target.toLowerCase() !== 'xml') return;
    if (start !== this.firstMarkup) lexer.fail('the XML declaration must come first', start);
    if (!DECLARATION.test(lexer.slice(start, lexer.at))) {
      lexer.fail('the XML declaration is malformed; write <?xml version="1.0" encoding="UTF-8"?>');
    }
  }
}
