import type { LinkedModule } from '../modules/linked-module.js';
import { isExtensionUse, type Statement } from '../syntax/statement.js';
import { warnOfBreaches, warnOfHeaders } from './breaches.js';
import { BUILT_IN_NAMES } from './built-in-types.js';
import type { Definitions } from './definitions.js';

export interface Declared {
  readonly groupings: Statement[];
  readonly typedefs: Statement[];
}

/** Checks each statement on its own, even where nothing uses it or a feature rules it out. */
export function checkDefinitions(
  modules: Iterable<LinkedModule>,
  definitions: Definitions,
): Declared {
  const declared: Declared = { groupings: [], typedefs: [] };
  const visit = (statement: Statement): void => {
    if (isExtensionUse(statement)) {
      definitions.extensions.compile(statement);
      return;
    }
    check(statement, definitions);
    warnOfBreaches(statement, definitions);
    if (statement.keyword === 'grouping') declared.groupings.push(statement);
    if (statement.keyword === 'typedef') declared.typedefs.push(statement);
    statement.children.forEach(visit);
  };
  for (const linked of modules) {
    warnOfHeaders(linked, definitions);
    linked.body.forEach(visit);
  }
  return declared;
}

function check(statement: Statement, definitions: Definitions): void {
  const { keyword, argument } = statement;
  const { names, types, features, xpaths, problems } = definitions;
  switch (keyword) {
    case 'typedef':
      if (BUILT_IN_NAMES.includes(argument)) {
        problems.error(statement, `${argument} is a built-in type; give the typedef another name`);
      }
      names.checkUnique(keyword, statement);
      types.typedef(statement);
      break;
    case 'grouping':
    case 'identity':
    case 'feature':
    case 'extension':
      names.checkUnique(keyword, statement);
      break;
    case 'uses':
      names.groupingOf(statement);
      break;
    case 'type':
      types.compile(statement);
      break;
    case 'if-feature':
      features.holds(statement);
      break;
    case 'must':
    case 'when':
      xpaths.parse(statement);
  }
}
