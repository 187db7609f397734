import { quoted, suggestion } from '../../../base/index.js';
import type { Definitions } from '../definitions/definitions.js';
import type { Loss } from '../problems.js';
import type { Module } from '../schema.js';
import { splitName, type Statement } from '../syntax/statement.js';
import { childrenOf, describe, isNode, type Node, type Parent } from './node.js';

interface Start {
  readonly parent: Parent;
  readonly module: Module;
}

const LOSSES = new Map<string, Loss>([
  ['augment', 'node'],
  ['deviation', 'deviation'],
]);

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
  start: Start,
  statement: Statement,
  { modules, problems }: Definitions,
  path = statement.argument,
): Node | undefined {
  const loss = LOSSES.get(statement.keyword);
  let node: Node | undefined;
  for (const step of stepsOf(path)) {
    const [prefix, name] = splitName(step);
    const named = modules.moduleAt(statement, prefix, loss);
    if (!named) return undefined;
    // A `unique` that a deviation adds names the list's leaves without a prefix, and its own with one.
    const isMoved = named === modules.scopeOf(statement).owner;
    const isAdded = prefix !== '' && statement.parent?.keyword === 'deviate';
    const module = isMoved && !isAdded ? start.module : modules.served(named).module;
    const parent = node ?? start.parent;
    node = childrenOf(parent).get(module, name);
    if (isMoved && isAdded) node ??= childrenOf(parent).get(start.module, name);
    if (!node) {
      problems.spend(statement, childrenOf(parent).size);
      const fault = `${describe(parent)} has no ${module.name}:${name}${hintFor(parent, name)}`;
      problems.error(statement, `${statement.keyword} ${quoted(path)}: ${fault}`, loss);
      return undefined;
    }
  }
  return node;
}

/** The target of a refine, augment or deviation. The way to it is marked, so that the change is kept. */
export function targetToChange(
  start: Start,
  change: Statement,
  definitions: Definitions,
): Node | undefined {
  const target = findTarget(start, change, definitions);
  for (
    let at: Parent | undefined = target;
    at && at !== start.parent && isNode(at);
    at = at.parent
  ) {
    at.isChanged = true;
  }
  return target;
}

function hintFor(parent: Parent, name: string): string {
  const children = [...childrenOf(parent)];
  const namesake = children.find((child) => child.name === name);
  if (namesake) return `; that name is in ${namesake.module.name}, so use its prefix`;
  const names = children.map((child) => child.name);
  return suggestion(name, names);
}
