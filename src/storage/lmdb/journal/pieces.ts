// A piece is many writes in one row: a line of JSON with their spaces and lengths, and then all
// their keys and values. It is cheap to make, since no key or value is looked at on its own.
import type { Write } from '../../store.js';

/** LMDB takes about as long over a row as over this many characters. */
const ROW_WEIGHT = 512;
/** What LMDB writes in a few milliseconds: 1,024 rows or 512 KiB. */
export const PIECE_WEIGHT = 1 << 19;
const DELETED = -1;
/** A summary lists the keys of a space only if the piece has at most so many, and short ones. */
const MOST_LISTED_KEYS = 16;
const LONGEST_LISTED_KEY = 256;

/** Consecutive writes to one space: the length of each key, and of its value. */
type Run = [space: string, lengths: number[]];

/** What is remembered of a stored piece, so that few have to be read to find a row. */
export interface PieceSummary {
  readonly weight: number;
  readonly keysBySpace: ReadonlyMap<string, readonly string[] | 'many'>;
}

const weightOfOne = ({ key, value }: Write): number =>
  ROW_WEIGHT + key.length + (value?.length ?? 0);

export function weightOf(writes: readonly Write[]): number {
  return writes.reduce((sum, write) => sum + weightOfOne(write), 0);
}

export function charactersIn(writes: readonly Write[]): number {
  return weightOf(writes) - writes.length * ROW_WEIGHT;
}

/** No piece weighs more than `PIECE_WEIGHT`, unless it has only one row. */
export function* cutIntoPieces(writes: readonly Write[]): Iterable<readonly Write[]> {
  let [start, weight] = [0, 0];
  for (let index = 0; index < writes.length; index++) {
    const added = weightOfOne(writes[index] as Write);
    if (index > start && weight + added > PIECE_WEIGHT) {
      yield writes.slice(start, index);
      [start, weight] = [index, 0];
    }
    weight += added;
  }
  if (start < writes.length) yield writes.slice(start);
}

export function encodePiece(writes: readonly Write[]): string {
  const runs: Run[] = [];
  const texts = [''];
  let run: Run | undefined;
  for (const { space, key, value } of writes) {
    if (run?.[0] !== space) runs.push((run = [space, []]));
    run[1].push(key.length, value?.length ?? DELETED);
    texts.push(key, value ?? '');
  }
  texts[0] = `${JSON.stringify(runs)}\n`;
  return texts.join('');
}

export function decodePiece(piece: string): Write[] {
  let at = piece.indexOf('\n') + 1;
  const runs = JSON.parse(piece.slice(0, at)) as Run[];
  const take = (length: number): string => piece.slice(at, (at += length));
  const writes: Write[] = [];
  for (const [space, lengths] of runs) {
    for (let index = 0; index < lengths.length; index += 2) {
      const key = take(lengths[index] as number);
      const valueLength = lengths[index + 1] as number;
      writes.push({ space, key, value: valueLength === DELETED ? undefined : take(valueLength) });
    }
  }
  return writes;
}

export function summaryOf(writes: readonly Write[]): PieceSummary {
  const keysBySpace = new Map<string, string[] | 'many'>();
  for (const { space, key } of writes) {
    const keys = keysBySpace.get(space) ?? [];
    if (keys === 'many') continue;
    const isListed = key.length <= LONGEST_LISTED_KEY && keys.push(key) <= MOST_LISTED_KEYS;
    keysBySpace.set(space, isListed ? keys : 'many');
  }
  return { weight: weightOf(writes), keysBySpace };
}

export function mayHold({ keysBySpace }: PieceSummary, space: string, key: string): boolean {
  const keys = keysBySpace.get(space) ?? [];
  return keys === 'many' || keys.includes(key);
}
