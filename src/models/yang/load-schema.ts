import type { Diagnostic } from '../../base/text/input-error.js';
import { buildSchema } from './build/build-schema.js';
import { checkDefinitions } from './definitions/check-definitions.js';
import { compileDefinitions } from './definitions/definitions.js';
import type { FeatureChoice } from './definitions/features.js';
import { DEFAULT_YANG_LIMITS, type YangLimits } from './limits.js';
import type { CatalogSources } from './modules/catalog.js';
import type { Shipped } from './modules/fingerprint.js';
import { ModuleSet } from './modules/module-set.js';
import { Problems } from './problems.js';
import type { Schema } from './schema.js';
import { SchemaTree } from './tree/schema-tree.js';

export type { ModuleSource } from './module-source.js';
export { readModuleSources } from './read-module-sources.js';

export interface LoadOptions extends CatalogSources {
  readonly shipped?: Shipped;
  readonly features?: FeatureChoice;
  readonly warn?: (warning: Diagnostic) => void;
  readonly limits?: Partial<YangLimits>;
}

/** Compiles YANG modules. Throws an InputError that lists the faults, each with file and line. */
export function loadSchema(options: LoadOptions): Schema {
  const problems = new Problems({ ...DEFAULT_YANG_LIMITS, ...options.limits }, options.warn);
  const modules = new ModuleSet(options, problems);
  const definitions = compileDefinitions(modules, options.features ?? new Map(), problems);
  const tree = new SchemaTree(definitions);
  const { groupings, typedefs } = checkDefinitions(tree.implemented, definitions);
  tree.checkUnused(groupings);
  const schema = buildSchema(tree.root, typedefs, definitions, options.shipped);
  problems.stopIfAny();
  return schema;
}
