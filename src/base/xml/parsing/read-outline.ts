import type { Paced } from '../../work/work.js';
import type { XmlElement } from '../element.js';
import { type Outline, type Piece, PIECE_BYTES } from './outline.js';
import { ParsedElement } from './parsed-element.js';
import { type Content, normalizeLineEnds, parsePiece, plainMarkup } from './piece-parser.js';
import { RowReader } from './row-reader.js';
import { NO_DECLARATIONS, type Scope } from './scope.js';

/** A large child, or a piece with the offset of its text in its element's. */
type Part = ParsedElement | { readonly piece: Piece; readonly offset: number };

class OutlineReader {
  constructor(
    private readonly bytes: Buffer,
    private readonly lines: readonly number[],
  ) {}

  /** Gives `element` its text, and children that are parsed when they are iterated. */
  *fill(element: ParsedElement, outline: Outline): Paced<ParsedElement> {
    const keepsText =
      !outline.hasChildren || outline.parts.some((part) => part.kind !== 'outline' && part.hasText);
    const parts: Part[] = [];
    for (const part of outline.parts) {
      const offset = element.text.length;
      if (part.kind === 'outline') {
        const child = yield* this.fill(this.startTag(part, element.scope), part);
        child.offset = offset;
        parts.push(child);
      } else {
        if (outline.hasChildren) parts.push({ piece: part, offset });
        if (keepsText) element.text += this.content(part, element.scope).text;
        if (keepsText) yield;
      }
    }
    const rows = new RowReader(element.scope, this.lines);
    element.children = { [Symbol.iterator]: () => this.children(parts, rows) };
    return element;
  }

  private *children(parts: readonly Part[], rows: RowReader): Iterator<XmlElement> {
    for (const part of parts) {
      if (part instanceof ParsedElement) yield part;
      else if (part.piece.kind === 'markup') {
        const { start, end, ordinal } = part.piece;
        for (const child of rows.read(this.bytes.toString('utf8', start, end), ordinal)) {
          child.offset += part.offset;
          yield child;
        }
      }
    }
  }

  private content({ kind, start, end, ordinal }: Piece, scope: Scope): Content {
    const source = this.bytes.toString('utf8', start, end);
    if (kind === 'cdata') return { children: [], text: normalizeLineEnds(source) };
    return parsePiece(plainMarkup(source), scope, this.lines, ordinal);
  }

  private startTag({ tagStart, tagEnd, ordinal }: Outline, scope: Scope): ParsedElement {
    const emptied = `${this.bytes.toString('utf8', tagStart, tagEnd - 1)}/>`;
    return parsePiece(plainMarkup(emptied), scope, this.lines, ordinal)
      .children[0] as ParsedElement;
  }
}

/** The top-level elements of a scanned document. */
export function* readOutline(
  bytes: Buffer,
  document: Outline,
  lines: readonly number[],
): Paced<Iterable<XmlElement>> {
  if (bytes.length < PIECE_BYTES) {
    const { start } = document.parts[0] as Piece;
    return parsePiece(plainMarkup(bytes.toString('utf8', start)), NO_DECLARATIONS, lines, 0)
      .children;
  }
  const holder = new ParsedElement('document', undefined, NO_DECLARATIONS, undefined);
  return (yield* new OutlineReader(bytes, lines).fill(holder, document)).children;
}
