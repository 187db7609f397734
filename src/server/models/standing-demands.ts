import { runNow, type Diagnostic } from '../../base/index.js';
import { emptyRoot, formatPath, refusalsIn, Validator } from '../../data/index.js';
import type { Schema } from '../../models/yang/index.js';

const SHOWN = 5;

/** Warnings of what the models demand even of an empty configuration, and so of every commit. */
export function standingDemands(schema: Schema): Diagnostic[] {
  try {
    runNow(new Validator(schema, { errors: SHOWN }).validateAll(emptyRoot(schema)));
    return [];
  } catch (error) {
    const refusals = refusalsIn(error);
    if (!refusals) throw error;
    return refusals.map(({ message, details: { path = [] } }) => ({
      message: `no commit can pass until this is met: ${formatPath(path)}: ${message}. With --lenient it is asked only where that tree is in use`,
    }));
  }
}
