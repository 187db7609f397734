import type { ParsedElement } from './parsed-element.js';
import { parsePiece, plainMarkup } from './piece-parser.js';
import { decodeReferences } from './references.js';
import { type LikeElement, RowShape } from './row-shape.js';
import type { Scope } from './scope.js';

/** Bounds the time that rows of ever new shapes lose. */
const MOST_SHAPES = 32;

export type Row = ParsedElement | LikeElement;

/**
 * Reads the children of one large element. A table's rows repeat their markup, so fast-xml-parser
 * is given each new shape of row, and later rows of that shape are spared the parse.
 */
export class RowReader {
  /** The one that fitted last comes first. */
  private readonly shapes: RowShape[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly lines: readonly number[],
  ) {}

  /** `ordinal` is the number of elements in the document before this piece. */
  read(source: string, ordinal: number): Row[] {
    const xml = plainMarkup(source);
    const rows: Row[] = [];
    let offset = 0;
    for (let at = 0, start; (start = xml.indexOf('<', at)) >= 0;) {
      if (start > at) offset += decodeReferences(xml.slice(at, start)).length;
      const row = this.knownRow(xml, start, ordinal);
      if (!row) return rows.concat(this.parseRest(xml.slice(start), ordinal, offset));
      const shape = this.shapes[0] as RowShape;
      row.offset = offset;
      rows.push(row);
      ordinal += shape.elements;
      at = shape.end;
    }
    return rows;
  }

  private knownRow(xml: string, start: number, ordinal: number): LikeElement | undefined {
    const { shapes } = this;
    for (let index = 0; index < shapes.length; index++) {
      const row = shapes[index]?.read(xml, start, this.lines, ordinal);
      if (!row) continue;
      if (index > 0) shapes.unshift(...shapes.splice(index, 1));
      return row;
    }
    return undefined;
  }

  private parseRest(xml: string, ordinal: number, offset: number): readonly ParsedElement[] {
    const { children } = parsePiece(xml, this.scope, this.lines, ordinal);
    const [first, second] = children;
    // A row that is alone in its piece is not worth a shape.
    const shape = first && second && this.shapes.length < MOST_SHAPES && RowShape.of(first);
    if (shape) this.shapes.unshift(shape);
    for (const child of children) child.offset += offset;
    return children;
  }
}
