// A leafref's target among the nodes before features and deviations have removed any.
import type { Definitions } from '../definitions/definitions.js';
import { isComplete, type LeafrefTemplate } from '../definitions/type-template.js';
import type { Module, YangType } from '../schema.js';
import { all, splitName, type Statement } from '../syntax/statement.js';
import { childrenOf, isNode, type Node, type Parent } from '../tree/node.js';

const LONGEST_CHAIN = 16;

/** The type of the leaf that a leafref would lead to, had no deviation or feature removed it. */
export function typeOfUnservedTarget(
  leaf: Node,
  leafref: LeafrefTemplate,
  definitions: Definitions,
  followed = 0,
): YangType | undefined {
  const target = targetNodeOf(leaf, leafref, definitions);
  const type = target && definitions.types.among(target.properties)?.template;
  if (!target || type?.kind !== 'leafref') return type && isComplete(type) ? type : undefined;
  return followed < LONGEST_CHAIN
    ? typeOfUnservedTarget(target, type, definitions, followed + 1)
    : undefined;
}

/** A leafref must depend on every feature that its target depends on (RFC 7950 9.9). */
export function warnOfFeatures(
  leaf: Node,
  leafref: LeafrefTemplate,
  definitions: Definitions,
): void {
  const target = targetNodeOf(leaf, leafref, definitions);
  const needed = target ? featuresOf(target) : [];
  if (needed.length === 0) return;
  const had = new Set(
    featuresOf(leaf).flatMap((feature) => definitions.features.impliedBy(feature)),
  );
  const lacking = needed.find((feature) =>
    definitions.features.impliedBy(feature).some((one) => !had.has(one)),
  );
  if (!lacking) return;
  const message = `the target of this leafref needs feature ${lacking.argument}, so ${leaf.name} should too`;
  definitions.problems.warning(leafref.statement, message);
}

/** The `if-feature`s of a node and of all that is around it. */
function featuresOf(node: Parent): Statement[] {
  if (!isNode(node)) return [];
  const own = [node.properties, ...node.placedBy.map(({ children }) => children)];
  return [
    ...own.flatMap((statements) => all(statements, 'if-feature')),
    ...featuresOf(node.parent),
  ];
}

function targetNodeOf(
  leaf: Node,
  { statement, path }: LeafrefTemplate,
  { modules }: Definitions,
): Node | undefined {
  if (path.through) return undefined;
  const { prefixes } = modules.scopeOf(statement);
  let at: Parent | undefined = leaf;
  for (let up = path.up || Infinity; up > 0 && isNode(at); up--) at = dataParentOf(at);
  for (const step of path.steps) {
    const [prefix, name] = splitName(step.name);
    at = at && dataChildOf(at, prefixes.get(prefix)?.module ?? leaf.module, name);
  }
  return at && isNode(at) ? at : undefined;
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
