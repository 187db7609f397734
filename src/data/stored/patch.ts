import type { Paced } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import { Pace } from '../structure/pace.js';
import type { Branch } from '../tree.js';
import { RowAssembler } from './row-assembler.js';
import { rowChanges } from './row-changes.js';
import { RowDecoder } from './row-decoder.js';

const PIECE_LENGTH = 4 << 20;
const LINE = /([^\t\n]+)(?:\t([^\n]*))?/g;

/** Whole lines, in one piece or more, since all of them together may not fit in a string. */
export type Patch = readonly string[];

/** What turns `from` into `to`: a line per changed row, and one per deleted subtree. */
export function* encodePatch(from: Branch, to: Branch): Paced<Patch> {
  const pieces: string[] = [];
  const lines: string[] = [];
  let length = 0;
  for (const batch of rowChanges(from, to, 'topmost')) {
    for (const [key, value] of batch) {
      if (length >= PIECE_LENGTH) {
        pieces.push(lines.splice(0).join(''));
        length = 0;
      }
      const line = value === undefined ? `${key}\n` : `${key}\t${value}\n`;
      lines.push(line);
      length += line.length;
    }
    yield;
  }
  return [...pieces, lines.join('')];
}

/**
 * `root` must have the content of the patch's `from`. A patch may be older than the models, so
 * its values are checked against their types. Throws an `InputError` if it does not fit.
 */
export function* applyPatch(root: Branch, patch: Patch, schema: Schema): Paced<Branch> {
  const [pace, assembler] = [new Pace(), new RowAssembler(root, new RowDecoder(schema, true))];
  for (const piece of patch) {
    for (const [, key = '', value] of piece.matchAll(LINE)) {
      if (value === undefined) assembler.delete(key);
      else assembler.put(key, value);
      if (pace.isDue()) yield;
    }
  }
  return yield* assembler.finish();
}

/** `applyPatch` for rows that may not fit the models. */
export function applyPatchToRows(
  rows: ReadonlyMap<string, string>,
  patch: Patch,
): Map<string, string> {
  const [deleted, result] = [new Set<string>(), new Map<string, string>()];
  for (const piece of patch) {
    for (const [, key = '', value] of piece.matchAll(LINE)) {
      if (value === undefined) deleted.add(key);
      else result.set(key, value);
    }
  }
  // A deletion names the row, an ancestor, or a whole list: the key up to a `/` or a first `=`.
  const isDeleted = (key: string): boolean =>
    [...key.matchAll(/(\/[^/=]*)[^/]*/g)].some(({ index, 0: step, 1: name = '' }) =>
      [step, name].some(({ length }) => deleted.has(key.slice(0, index + length))),
    );
  for (const [key, value] of rows) if (!result.has(key) && !isDeleted(key)) result.set(key, value);
  return result;
}
