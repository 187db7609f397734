import type { LinkedModule } from '../modules/linked-module.js';
import type { ModuleSet } from '../modules/module-set.js';
import type { Problems } from '../problems.js';
import type { YangType } from '../schema.js';
import { isExtensionUse } from '../syntax/statement.js';
import { Extensions } from './extensions.js';
import { type FeatureChoice, Features } from './features.js';
import { Identities } from './identities.js';
import { Names } from './names.js';
import { isComplete } from './type-template.js';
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

/** Also gives each module its features, identities, extensions and annotations. */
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
    linked.module.annotations = annotationsIn(linked, { extensions, types, problems });
  }
  const xpaths = new XPaths(modules, problems);
  return { modules, problems, names, features, extensions, types, xpaths };
}

function annotationsIn(
  { body }: LinkedModule,
  { extensions, types, problems }: Pick<Definitions, 'extensions' | 'types' | 'problems'>,
): Map<string, YangType> {
  const annotations = new Map<string, YangType>();
  for (const statement of body.filter(isExtensionUse)) {
    const { module, name } = extensions.compile(statement);
    if (module !== 'ietf-yang-metadata' || name !== 'annotation') continue;
    const type = problems.asWarnings(() => types.among(statement.children))?.template;
    if (type && isComplete(type)) annotations.set(statement.argument, type);
  }
  return annotations;
}
