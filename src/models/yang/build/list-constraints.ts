import { suggestion } from '../../../base/text/suggest.js';
import type { Definitions } from '../definitions/definitions.js';
import type { LeafListSchema, LeafSchema, ListSchema } from '../schema.js';
import { all, first, splitName, type Statement, wordsOf } from '../syntax/statement.js';
import { findTarget } from '../tree/find-target.js';
import { childrenOf, describe, keyOf, type Node } from '../tree/node.js';

type Leaves = ReadonlyMap<Node, LeafSchema | LeafListSchema>;

function leafOf(node: Node | undefined, leaves: Leaves): LeafSchema | undefined {
  const leaf = node && leaves.get(node);
  return leaf?.kind === 'leaf' ? leaf : undefined;
}

/** RFC 7950 7.8.2. */
export function keysOf(
  node: Node,
  list: ListSchema,
  leaves: Leaves,
  definitions: Definitions,
): LeafSchema[] {
  const { modules, types, problems } = definitions;
  const statement = first(node.properties, 'key');
  if (!statement) {
    const message = `${describe(node)} is configuration, so it needs a key`;
    if (list.config) problems.error(node.statement, message);
    return [];
  }
  const isYang11 = modules.scopeOf(statement).yangVersion === '1.1';
  const keys = new Set<LeafSchema>();
  for (const word of wordsOf(statement.argument)) {
    const [, name] = splitName(word);
    const child = node.children?.get(keyOf(node.module, name));
    const leaf = leafOf(child, leaves);
    const fail = (fault: string): void =>
      problems.error(statement, `key ${name} of ${describe(node)} ${fault}`);
    if (!child)
      fail(
        `is not one of its leaves${suggestion(
          name,
          [...childrenOf(node)].map((each) => each.name),
        )}`,
      );
    else if (child.keyword !== 'leaf') fail(`is a ${child.keyword}; only a leaf can be a key`);
    else if (!leaf) fail('is ruled out by a feature or a deviation, though the list is not');
    else if (keys.has(leaf)) fail('is named twice');
    else if (leaf.config !== list.config) fail('must be configuration, as the list is');
    else if (isYang11 && isConditional(child)) fail('cannot have a when or an if-feature');
    else if (!isYang11 && types.among(child.properties)?.template.kind === 'empty')
      fail('can be of type empty only in YANG 1.1');
    if (leaf) keys.add(leaf);
  }
  return [...keys];
}

function isConditional({ properties }: Node): boolean {
  return properties.some(({ keyword }) => keyword === 'when' || keyword === 'if-feature');
}

/** RFC 7950 7.8.3. One that names a leaf which is not served can never be broken, and is dropped. */
export function uniqueOf(list: Node, leaves: Leaves, definitions: Definitions): LeafSchema[][] {
  return all(list.properties, 'unique').flatMap((statement) => {
    const found = wordsOf(statement.argument).map((path) => {
      return leafOf(uniqueLeaf(list, statement, path, definitions), leaves);
    });
    if (!found.every((leaf) => leaf !== undefined)) return [];
    if (new Set(found.map(({ config }) => config)).size > 1) {
      definitions.problems.error(statement, 'unique cannot mix configuration and state leaves');
    }
    return [found];
  });
}

function uniqueLeaf(
  list: Node,
  statement: Statement,
  path: string,
  definitions: Definitions,
): Node | undefined {
  const node = findTarget({ parent: list, module: list.module }, statement, definitions, path);
  if (!node) return undefined;
  let outer = node.parent;
  while (['container', 'choice', 'case'].includes(outer.keyword)) outer = (outer as Node).parent;
  if (node.keyword === 'leaf' && outer === list) return node;
  const fault = node.keyword === 'leaf' ? `lies inside ${describe(outer)}` : `is a ${node.keyword}`;
  definitions.problems.error(
    statement,
    `unique takes leaves of the list's entry, but ${path} ${fault}`,
  );
  return undefined;
}
