import { buildSchema, type BuildOptions } from './build/build-schema.js';
import { compileDefinitions } from './definitions/definitions.js';
import type { FeatureChoice } from './definitions/features.js';
import { FindingsCache } from './findings-cache.js';
import { DEFAULT_YANG_LIMITS, type YangLimits } from './limits.js';
import type { CatalogSources } from './modules/catalog.js';
import { ModuleSet } from './modules/module-set.js';
import { type Listeners, Problems } from './problems.js';
import type { Schema } from './schema.js';
import { SchemaTree } from './tree/schema-tree.js';

export type { ModuleSource } from './module-source.js';
export { readModuleSources } from './read-module-sources.js';

export interface LoadOptions extends CatalogSources, BuildOptions, Listeners {
  readonly features?: FeatureChoice;
  readonly limits?: Partial<YangLimits>;
  /** Where to remember that a large set of modules has been checked. */
  readonly cacheFolder?: string;
}

/**
 * Compiles YANG modules. Throws an InputError that lists the faults, each with file and line,
 * unless `onFault` makes it lenient.
 */
export function loadSchema(options: LoadOptions): Schema {
  const { warn, onFault } = options;
  const problems = new Problems({ ...DEFAULT_YANG_LIMITS, ...options.limits }, { warn, onFault });
  const modules = new ModuleSet(options, problems);
  const { cacheFolder, features = new Map<string, string[]>(), shipped } = options;
  const choices = [problems.isLenient, problems.limits, features, shipped];
  const cache =
    cacheFolder === undefined ? undefined : FindingsCache.of(cacheFolder, modules, choices);
  const known = cache?.read();
  const reports = problems.hold();
  try {
    const definitions = compileDefinitions(modules, features, problems);
    const tree = new SchemaTree(definitions, known?.referenced);
    const schema = buildSchema(tree, definitions, options, known);
    problems.finishLoading();
    if (!known && schema.isCompiledOnDemand) {
      const { fingerprint, userFingerprint } = schema;
      cache?.write({ fingerprint, userFingerprint, reports, referenced: tree.referenced });
    }
    return schema;
  } finally {
    problems.release(known?.reports ?? reports);
  }
}
