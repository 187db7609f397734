import { InputError, readTextFile, type Diagnostic } from '../../../base/index.js';
import type { Schema } from '../../../models/yang/index.js';
import { isSnmprec, readSnmprec } from './read-snmprec.js';
import { readSnmpwalk } from './read-snmpwalk.js';
import { DEFAULT_WALK_LIMITS, type Reading, type WalkLimits } from './reading.js';

export interface WalkFileOptions {
  readonly warn?: (diagnostic: Diagnostic) => void;
  readonly limits?: Partial<WalkLimits>;
}

function hasMoreLines(text: string, most: number): boolean {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0 && count <= most; at = text.indexOf('\n', at + 1))
    count++;
  return count > most;
}

/** The instances in an snmpwalk or snmprec file, which are told apart by their content. */
export function readWalkFile(
  file: string,
  schema: Schema,
  options: WalkFileOptions = {},
): Iterable<Reading> {
  const { maxFileBytes, maxInstances } = { ...DEFAULT_WALK_LIMITS, ...options.limits };
  const text = readTextFile(file, { maxBytes: maxFileBytes, warn: options.warn });
  if (hasMoreLines(text, maxInstances)) {
    throw new InputError({
      file,
      message: `has more than ${maxInstances} lines; cut it down, or raise --max-instances`,
    });
  }
  return isSnmprec(text) ? readSnmprec(text) : readSnmpwalk(text, schema);
}
