import type { JsonData } from '../../data/json.js';
import type { Module, Submodule } from '../../yang/schema.js';
import type { Services } from '../services.js';

const COMPLETE = 'complete';

function identification({ name, revision }: Submodule) {
  return { name, revision };
}

/** For lists that have the revision as a key, where none is ''. */
function keyed({ name, revision = '' }: Submodule) {
  return { name, revision };
}

/** RFC 8525. Every datastore has the same modules. */
export function yangLibrary({ schema, capabilities }: Services): JsonData {
  const described = (module: Module) => ({
    ...identification(module),
    namespace: module.namespace,
    submodule: module.submodules.map(identification),
  });
  const optional = (['candidate', 'startup'] as const).filter((name) => capabilities.offers(name));
  return {
    'module-set': [
      {
        name: COMPLETE,
        module: schema.modules
          .filter(({ implemented }) => implemented)
          .map((module) => ({
            ...described(module),
            feature: capabilities.featuresOf(module),
            deviation: module.deviatedBy,
          })),
        'import-only-module': schema.modules
          .filter(({ implemented }) => !implemented)
          .map((module) => ({ ...described(module), ...keyed(module) })),
      },
    ],
    schema: [{ name: COMPLETE, 'module-set': [COMPLETE] }],
    datastore: ['running', ...optional, 'intended', 'operational'].map((name) => ({
      name: `ietf-datastores:${name}`,
      schema: COMPLETE,
    })),
    'content-id': schema.fingerprint,
  };
}

/** RFC 7895. */
export function modulesState({ schema, capabilities }: Services): JsonData {
  return {
    'module-set-id': schema.fingerprint,
    module: schema.modules.map((module) => ({
      ...keyed(module),
      namespace: module.namespace,
      feature: module.implemented ? capabilities.featuresOf(module) : [],
      deviation: module.deviatedBy.flatMap((name) => schema.moduleNamed.get(name) ?? []).map(keyed),
      'conformance-type': module.implemented ? 'implement' : 'import',
      submodule: module.submodules.map(keyed),
    })),
  };
}
