import { suggestion } from '../../../base/index.js';
import type { Definitions } from '../definitions/definitions.js';
import { first, splitName } from '../syntax/statement.js';
import { childrenOf, describe, isMandatory, type Node } from '../tree/node.js';
import { saysMandatory } from './traits.js';

/** RFC 7950 7.9.3. */
export function defaultCaseOf(choice: Node, { modules, problems }: Definitions): Node | undefined {
  const statement = first(choice.properties, 'default');
  if (!statement) return undefined;
  const [prefix, name] = splitName(statement.argument);
  const cases = [...childrenOf(choice)];
  const found = cases.find((each) => each.name === name);
  if (!found) {
    const hint = suggestion(
      name,
      cases.map((each) => each.name),
    );
    problems.error(statement, `${describe(choice)} has no case ${name}${hint}`);
    return undefined;
  }
  const { owner, prefixes } = modules.scopeOf(statement);
  if (prefix !== '' && prefixes.get(prefix) !== owner && found.module === choice.module) {
    problems.warning(statement, `case ${name} is not in the module of prefix ${prefix}; drop that`);
  }
  if (saysMandatory(choice)) {
    problems.error(statement, `${describe(choice)} is mandatory, so it cannot have a default`);
    return undefined;
  }
  for (const node of [...childrenOf(found)].filter((each) => isMandatory(each))) {
    problems.error(
      node.statement,
      `${describe(node)} cannot be mandatory in the default case ${name}`,
      'nothing',
    );
  }
  return found;
}
