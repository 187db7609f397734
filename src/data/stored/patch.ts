import type { Work } from '../../base/work/work.js';
import type { Schema } from '../../models/yang/schema.js';
import { Pace } from '../structure/pace.js';
import type { Branch } from '../tree.js';
import { RowAssembler } from './row-assembler.js';
import { rowChanges } from './row-changes.js';

const LINES_PER_BLOCK = 1024;

/** What turns `from` into `to`: a line per changed row, and one per deleted subtree. */
export function* encodePatch(from: Branch, to: Branch): Work<string> {
  const lines: string[] = [];
  let patch = '';
  for (const batch of rowChanges(from, to, 'topmost')) {
    for (const [key, value] of batch) {
      lines.push(value === undefined ? `${key}\n` : `${key}\t${value}\n`);
    }
    if (lines.length >= LINES_PER_BLOCK) patch += lines.splice(0).join('');
    yield;
  }
  return patch + lines.join('');
}

/**
 * `root` must have the content of the patch's `from`. A patch may be older than the models, so
 * its values are checked against their types. Throws an `InputError` if it does not fit.
 */
export function* applyPatch(root: Branch, patch: string, schema: Schema): Work<Branch> {
  const [pace, assembler] = [new Pace(), new RowAssembler(root, schema, true)];
  for (const [, key = '', value] of patch.matchAll(/([^\t\n]+)(?:\t([^\n]*))?/g)) {
    if (value === undefined) assembler.delete(key);
    else assembler.put(key, value);
    if (pace.isDue()) yield;
  }
  return yield* assembler.finish();
}
