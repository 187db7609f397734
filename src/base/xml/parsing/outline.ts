/** A piece is closed once it is this long, so parsing one takes a few milliseconds. */
export const PIECE_BYTES = 32 * 1024;

/** A stretch of an element's content that holds only whole children. */
export interface Piece {
  readonly kind: 'markup' | 'cdata';
  readonly start: number;
  readonly end: number;
  /** How many elements of the document start before it. */
  readonly ordinal: number;
  /** Whether it has text of its own besides white space. */
  readonly hasText: boolean;
}

/** An element too large for one piece, or the document itself. */
export interface Outline {
  readonly kind: 'outline';
  readonly tagStart: number;
  readonly tagEnd: number;
  readonly ordinal: number;
  readonly hasChildren: boolean;
  readonly parts: readonly (Piece | Outline)[];
}

/** At most so many bytes are the text of large elements. */
export function textBytesIn({ parts, hasChildren }: Outline): number {
  return parts.reduce((sum, part) => {
    if (part.kind === 'outline') return sum + textBytesIn(part);
    return part.hasText || !hasChildren ? sum + part.end - part.start : sum;
  }, 0);
}

/** An element whose end tag is still to come. Reused for each element of its depth. */
export class OpenElement {
  tagStart = 0;
  nameEnd = 0;
  tagEnd = 0;
  ordinal = 0;
  /** Undefined while the element is small. */
  parts: (Piece | Outline)[] | undefined;
  pieceStart = 0;
  pieceOrdinal = 0;
  pieceHasText = false;

  open(tagStart: number, nameEnd: number, tagEnd: number, ordinal: number): void {
    this.tagStart = tagStart;
    this.nameEnd = nameEnd;
    this.tagEnd = tagEnd;
    this.ordinal = ordinal;
    this.parts = undefined;
    this.startPiece(tagEnd, ordinal + 1);
  }

  startPiece(start: number, ordinal: number): void {
    this.pieceStart = start;
    this.pieceOrdinal = ordinal;
    this.pieceHasText = false;
  }

  /** Ends the piece under way, and gives the parts so far. */
  endPiece(end: number): (Piece | Outline)[] {
    const { pieceStart: start, pieceOrdinal: ordinal, pieceHasText: hasText } = this;
    this.parts ??= [];
    if (end > start) this.parts.push({ kind: 'markup', start, end, ordinal, hasText });
    return this.parts;
  }

  toOutline(contentEnd: number, elementsSoFar: number): Outline {
    const { tagStart, tagEnd, ordinal } = this;
    const [parts, hasChildren] = [this.endPiece(contentEnd), elementsSoFar > ordinal + 1];
    return { kind: 'outline', tagStart, tagEnd, ordinal, hasChildren, parts };
  }
}
