import type { ModuleSet } from '../modules/module-set.js';
import type { Problems } from '../problems.js';
import { Extensions } from './extensions.js';
import { type FeatureChoice, Features } from './features.js';
import { Identities } from './identities.js';
import { Names } from './names.js';
import { Restrictions } from './restrictions.js';
import { Types } from './types.js';
import { XPaths } from './xpaths.js';

/** All that modules define apart from their trees. Each part compiles on demand. */
export interface Definitions {
  readonly modules: ModuleSet;
  readonly problems: Problems;
  readonly names: Names;
  readonly features: Features;
  readonly extensions: Extensions;
  readonly types: Types;
  readonly xpaths: XPaths;
}

/** Also gives each module its features, identities and extensions. */
export function compileDefinitions(
  modules: ModuleSet,
  choice: FeatureChoice,
  problems: Problems,
): Definitions {
  const names = new Names(modules, problems);
  const features = new Features(choice, modules, names, problems);
  const identities = new Identities(modules, names, features, problems);
  const extensions = new Extensions(modules, names, problems);
  const restrictions = new Restrictions(modules, features, problems);
  const types = new Types({ modules, names, identities, extensions, restrictions, problems });
  for (const linked of modules.all) {
    linked.module.features = features.enabledIn(linked);
    linked.module.identities = identities.enabledIn(linked);
    linked.module.extensions = extensions.among(linked.body);
  }
  const xpaths = new XPaths(modules, problems);
  return { modules, problems, names, features, extensions, types, xpaths };
}
