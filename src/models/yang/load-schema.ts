import { buildSchema, type BuildOptions } from './build/build-schema.js';
import { checkDefinitions } from './definitions/check-definitions.js';
import { compileDefinitions } from './definitions/definitions.js';
import type { FeatureChoice } from './definitions/features.js';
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
}

/**
 * Compiles YANG modules. Throws an InputError that lists the faults, each with file and line,
 * unless `onFault` makes it lenient.
 */
export function loadSchema(options: LoadOptions): Schema {
  const { warn, onFault } = options;
  const problems = new Problems({ ...DEFAULT_YANG_LIMITS, ...options.limits }, { warn, onFault });
  const modules = new ModuleSet(options, problems);
  const definitions = compileDefinitions(modules, options.features ?? new Map(), problems);
  const tree = new SchemaTree(definitions);
  // A fault in what nothing uses costs nothing, so a lenient load does not look for it.
  const declared = checkDefinitions(problems.isLenient ? [] : tree.implemented, definitions);
  const schema = buildSchema(tree, declared, definitions, options);
  problems.finishLoading();
  return schema;
}
