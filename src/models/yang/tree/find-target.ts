import { quoted } from '../../../base/text/printable.js';
import { suggestion } from '../../../base/text/suggest.js';
import type { Definitions } from '../definitions/definitions.js';
import type { Module } from '../schema.js';
import { splitName, type Statement } from '../syntax/statement.js';
import { childrenOf, describe, keyOf, type Node, type Parent } from './node.js';

export function stepsOf(path: string): string[] {
  return path
    .split('/')
    .map((step) => step.trim())
    .filter((step) => step !== '');
}

/**
 * The node that a schema node identifier names (RFC 7950 6.5). The names of the statement's own
 * module are sought in `module`, since a grouping's nodes take the namespace of its user.
 */
export function findTarget(
  start: { readonly parent: Parent; readonly module: Module },
  statement: Statement,
  { modules, problems }: Definitions,
  path = statement.argument,
): Node | undefined {
  let node: Node | undefined;
  for (const step of stepsOf(path)) {
    const [prefix, name] = splitName(step);
    const named = modules.moduleAt(statement, prefix);
    if (!named) return undefined;
    const module = named === modules.scopeOf(statement).owner ? start.module : named.module;
    const parent = node ?? start.parent;
    node = parent.children?.get(keyOf(module, name));
    if (!node) {
      problems.spend(statement, parent.children?.size ?? 0);
      const fault = `${describe(parent)} has no ${keyOf(module, name)}${hintFor(parent, name)}`;
      problems.error(statement, `${statement.keyword} ${quoted(path)}: ${fault}`);
      return undefined;
    }
  }
  return node;
}

function hintFor(parent: Parent, name: string): string {
  const children = [...childrenOf(parent)];
  const namesake = children.find((child) => child.name === name);
  if (namesake) return `; that name is in ${namesake.module.name}, so use its prefix`;
  const names = children.map((child) => child.name);
  return suggestion(name, names);
}
