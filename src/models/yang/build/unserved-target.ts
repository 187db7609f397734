import type { Definitions } from '../definitions/definitions.js';
import { isComplete, type LeafrefTemplate } from '../definitions/type-template.js';
import type { Module, YangType } from '../schema.js';
import { splitName } from '../syntax/statement.js';
import { childrenOf, isNode, type Node, type Parent } from '../tree/node.js';

const LONGEST_CHAIN = 16;

/** The type of the leaf that a leafref would lead to, had no deviation or feature removed it. */
export function typeOfUnservedTarget(
  leaf: Node,
  { statement, path }: LeafrefTemplate,
  definitions: Definitions,
  followed = 0,
): YangType | undefined {
  if (path.through) return undefined;
  const { prefixes } = definitions.modules.scopeOf(statement);
  let at: Parent | undefined = leaf;
  for (let up = path.up || Infinity; up > 0 && isNode(at); up--) at = dataParentOf(at);
  for (const step of path.steps) {
    const [prefix, name] = splitName(step.name);
    at = at && dataChildOf(at, prefixes.get(prefix)?.module ?? leaf.module, name);
  }
  if (!at || !isNode(at)) return undefined;
  const type = definitions.types.among(at.properties)?.template;
  if (type?.kind !== 'leafref') return type && isComplete(type) ? type : undefined;
  return followed < LONGEST_CHAIN
    ? typeOfUnservedTarget(at, type, definitions, followed + 1)
    : undefined;
}

function isTransparent({ keyword }: Parent): boolean {
  return ['choice', 'case', 'input', 'output'].includes(keyword);
}

function dataParentOf({ parent }: Node): Parent {
  return isNode(parent) && isTransparent(parent) ? dataParentOf(parent) : parent;
}

function dataChildOf(parent: Parent, module: Module, name: string): Node | undefined {
  const direct = childrenOf(parent).get(module, name);
  if (direct && !isTransparent(direct)) return direct;
  for (const child of childrenOf(parent)) {
    const found = isTransparent(child) ? dataChildOf(child, module, name) : undefined;
    if (found) return found;
  }
  return undefined;
}
