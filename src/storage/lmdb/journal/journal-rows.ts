// A journal is kept among its device's rows, and so has checksums and counts in the digest.
import type { Write } from '../../store.js';
import { damagedFile } from '../check/damaged-file.js';
import { JOURNAL_SPACE } from '../layout.js';

/** The row that says which pieces count. Writing it is what makes a journaled write take effect. */
export const RANGE_KEY = 'range';

/** The pieces from `first` up to, but not including, `end`. */
export interface Range {
  readonly first: number;
  readonly end: number;
}

export function parseRange(stored = '0 0'): Range {
  const [first, end] = stored.split(' ').map(Number) as [number, number];
  return { first, end };
}

export function rangeRow(range: Range | undefined): Write {
  return { space: JOURNAL_SPACE, key: RANGE_KEY, value: range && `${range.first} ${range.end}` };
}

/** Padded, so that new pieces go to the end of the space. */
export const pieceKey = (number: number): string => String(number).padStart(10, '0');

export function pieceRow(number: number, piece: string | undefined): Write {
  return { space: JOURNAL_SPACE, key: pieceKey(number), value: piece };
}

export function lostPiece(file: string, number: number): never {
  throw damagedFile(file, `piece ${number} of a journal is lost`);
}
