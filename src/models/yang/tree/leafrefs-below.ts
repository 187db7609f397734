import { BUILT_IN_NAMES } from '../definitions/built-in-types.js';
import type { Definitions } from '../definitions/definitions.js';
import { type LeafrefTemplate, leafrefsIn } from '../definitions/type-template.js';
import { first, type Statement } from '../syntax/statement.js';
import { isServed, type Parent } from './node.js';

/** The statements that can lead to a leaf of the tree. */
const WAYS = new Set([
  ...['container', 'list', 'leaf', 'leaf-list', 'choice', 'case', 'uses', 'augment'],
  ...['rpc', 'action', 'input', 'output', 'notification'],
]);

const NEVER_LEAFREFS = new Set(BUILT_IN_NAMES.filter((name) => !/^(?:leafref|union)$/.test(name)));

/** The leafrefs of the served leaves. Where the tree is not expanded, its statements are read. */
export function leafrefsBelow(top: Parent, definitions: Definitions): Set<LeafrefTemplate> {
  const { features, names, types } = definitions;
  const found = new Set<LeafrefTemplate>();
  const unread = new Set<Statement>();

  function note(properties: readonly Statement[]): void {
    const written = first(properties, 'type');
    const type = written && !NEVER_LEAFREFS.has(written.argument) && types.compile(written);
    if (type) for (const leafref of leafrefsIn(type.template)) found.add(leafref);
  }

  function visit({ children }: Parent): void {
    for (const node of children ?? []) {
      if (!isServed(node, features)) continue;
      note(node.properties);
      if (node.children) visit(node);
      else unread.add(node.statement);
    }
  }

  function read({ children }: Statement): void {
    for (const child of children) {
      if (!WAYS.has(child.keyword) || !features.allow(child.children)) continue;
      const grouping = child.keyword === 'uses' && names.groupingOf(child);
      if (grouping) unread.add(grouping);
      note(child.children);
      read(child);
    }
  }

  visit(top);
  for (const statement of unread) read(statement);
  return found;
}
