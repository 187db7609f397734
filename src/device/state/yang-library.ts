import type { JsonData } from '../../codec/index.js';
import type { Module, Schema, Submodule } from '../../models/yang/index.js';
import type { Capabilities } from '../capabilities.js';

const COMPLETE = 'complete';

function identification({ name, revision }: Submodule) {
  return { name, revision };
}

/** For lists that have the revision as a key, where none is ''. */
function keyed({ name, revision = '' }: Submodule) {
  return { name, revision };
}

/** RFC 8525. Every datastore has the same modules. */
export function yangLibrary(schema: Schema, capabilities: Capabilities): JsonData {
  const described = (module: Module) => ({
    ...identification(module),
    namespace: module.namespace,
    submodule: module.submodules.map(identification),
  });
  return {
    'module-set': [
      {
        name: COMPLETE,
        module: schema.modules
          .filter((module) => capabilities.implements(module))
          .map((module) => ({
            ...described(module),
            feature: capabilities.featuresOf(module),
            deviation: module.deviatedBy,
          })),
        'import-only-module': schema.modules
          .filter((module) => !capabilities.implements(module))
          .map((module) => ({ ...described(module), ...keyed(module) })),
      },
    ],
    schema: [{ name: COMPLETE, 'module-set': [COMPLETE] }],
    datastore: [...capabilities.datastores, 'intended', 'operational'].map((name) => ({
      name: `ietf-datastores:${name}`,
      schema: COMPLETE,
    })),
    'content-id': capabilities.contentId,
  };
}

/** RFC 7895. */
export function modulesState(schema: Schema, capabilities: Capabilities): JsonData {
  return {
    'module-set-id': capabilities.contentId,
    module: schema.modules.map((module) => ({
      ...keyed(module),
      namespace: module.namespace,
      feature: capabilities.implements(module) ? capabilities.featuresOf(module) : [],
      deviation: module.deviatedBy.flatMap((name) => schema.moduleNamed.get(name) ?? []).map(keyed),
      'conformance-type': capabilities.implements(module) ? 'implement' : 'import',
      submodule: module.submodules.map(keyed),
    })),
  };
}
