import { isDeepStrictEqual } from 'node:util';
import { type LoadOptions, loadSchema } from './load-schema.js';
import type { Listeners } from './problems.js';
import type { Schema } from './schema.js';

const SCHEMAS_KEPT = 4;

interface Compiled {
  /** The options that are data, the text of every given module among them. */
  readonly inputs: unknown;
  /** Whether each folder and file in which imports were sought is still the same. */
  readonly searches: readonly (() => boolean)[];
  /** Tells a later caller what the first one was told. */
  readonly reports: readonly ((listeners: Listeners) => void)[];
  readonly schema: Schema;
}

/** The latest used comes first. */
let kept: readonly Compiled[] = [];

/**
 * As {@link loadSchema}, but gives a recent schema again if all that went into it has the same
 * content. A test suite starts hundreds of servers with the same models.
 */
export function loadOrReuseSchema(options: LoadOptions): Schema {
  const { warn, onFault, isExcluded, ...data } = options;
  // Two functions cannot be compared.
  if (isExcluded) return loadSchema(options);
  const inputs = { ...data, isLenient: onFault !== undefined, folder: process.cwd() };
  const earlier = kept.find((one) => isDeepStrictEqual(one.inputs, inputs));
  const isCurrent = earlier?.searches.every((isUnchanged) => isUnchanged());
  if (isCurrent) for (const report of earlier?.reports ?? []) report({ warn, onFault });
  const compiled = earlier && isCurrent ? earlier : compile(options, inputs);
  // A maker's release is too large to keep, and goes on reporting to its first caller.
  if (!compiled.schema.isCompiledOnDemand) {
    kept = [compiled, ...kept.filter((one) => one !== earlier)].slice(0, SCHEMAS_KEPT);
  }
  return compiled.schema;
}

function compile(options: LoadOptions, inputs: unknown): Compiled {
  const searches: (() => boolean)[] = [];
  const reports: ((listeners: Listeners) => void)[] = [];
  const tell = (report: (listeners: Listeners) => void): void => {
    reports.push(report);
    report(options);
  };
  const schema = loadSchema({
    ...options,
    onSearch: (isUnchanged) => searches.push(isUnchanged),
    warn: (warning) => tell(({ warn }) => warn?.(warning)),
    onFault: options.onFault && ((fault) => tell(({ onFault }) => onFault?.(fault))),
  });
  return { inputs, searches, reports, schema };
}
