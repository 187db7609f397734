import type { Diagnostic } from '../../base/text/input-error.js';
import { runNow } from '../../base/work/work.js';
import { formatPath } from '../../data/format-path.js';
import { emptyRoot } from '../../data/nodes.js';
import { refusalsIn } from '../../data/refusal.js';
import { Validator } from '../../data/validate/validator.js';
import type { Schema } from '../../models/yang/schema.js';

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
