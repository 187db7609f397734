import { suggestion } from '../../../base/index.js';
import type { Definitions } from '../definitions/definitions.js';
import { childNamed } from '../lookup.js';
import type { DataSchema, LeafSchema } from '../schema.js';
import { all, argumentOf, first, splitName, type Statement, wordsOf } from '../syntax/statement.js';
import { findTarget } from '../tree/find-target.js';
import { childrenOf, describe, isNode, isServed, type Node } from '../tree/node.js';
import type { Contents, Place } from './place.js';

const NOT_ON_A_KEY = ['when', 'if-feature', 'config'];

/** The leaf that `node`, which is somewhere below `list`, has become. */
function leafOf(node: Node | undefined, list: Node, contents: Contents): LeafSchema | undefined {
  const schemaOf = ({ parent, module, name }: Node): DataSchema | undefined => {
    while (isNode(parent) && /^(?:choice|case)$/.test(parent.keyword)) parent = parent.parent;
    const holder = parent === list || !isNode(parent) ? contents : schemaOf(parent);
    return holder && 'children' in holder ? childNamed(holder, module.name, name) : undefined;
  };
  const leaf = node && schemaOf(node);
  return leaf?.kind === 'leaf' ? leaf : undefined;
}

/** RFC 7950 7.8.2. */
export function keysOf(list: Node, place: Place, definitions: Definitions): LeafSchema[] {
  const { modules, types, problems } = definitions;
  const statement = first(list.properties, 'key');
  if (!statement) return [];
  const { owner, prefixes, yangVersion } = modules.scopeOf(statement);
  const keys = new Set<LeafSchema>();
  for (const word of wordsOf(statement.argument)) {
    const [prefix, name] = splitName(word);
    const child = childrenOf(list).get(list.module, name);
    const leaf = leafOf(child, list, place.contents);
    const about = `key ${name} of ${describe(list)}`;
    const fail = (fault: string): void => problems.error(statement, `${about} ${fault}`, 'nothing');
    if (child?.keyword !== 'leaf') problems.error(statement, whyNoKey(list, name, child));
    else if (!leaf) fail('is ruled out by a feature or a deviation, though the list is not');
    else if (keys.has(leaf)) fail('is named twice');
    else if (leaf.config !== place.config) fail('must be configuration, as the list is');
    else if (yangVersion === '1.1' && isConditional(child))
      fail('cannot have a when or an if-feature');
    else if (yangVersion === '1' && types.among(child.properties)?.template.kind === 'empty')
      fail('can be of type empty only in YANG 1.1');
    else if (prefix !== '' && prefixes.get(prefix) !== owner)
      problems.warning(statement, `${about} is not in the module of prefix ${prefix}; drop that`);
    if (leaf) keys.add(leaf);
  }
  return [...keys];
}

/** For a lenient load: keeps each key leaf with its list. False if a key is no leaf of it at all. */
export function mendKeys(list: Node, { config }: Place, definitions: Definitions): boolean {
  const { features, problems } = definitions;
  const statement = first(list.properties, 'key');
  if (!statement) return false;
  for (const word of wordsOf(statement.argument)) {
    const [, name] = splitName(word);
    const child = childrenOf(list).get(list.module, name);
    if (child?.keyword !== 'leaf') {
      problems.error(statement, whyNoKey(list, name, child), config ? 'node' : 'constraint');
      return false;
    }
    const isState = config && argumentOf(child.properties, 'config') === 'false';
    if (isServed(child, features) && !isState && !isConditional(child)) continue;
    const message = `key ${name} of ${describe(list)} cannot be ruled out or made state without the list`;
    problems.error(statement, message, child.supported ? 'constraint' : 'deviation');
    const properties = child.properties.filter(({ keyword }) => !NOT_ON_A_KEY.includes(keyword));
    Object.assign(child, { supported: true, placedBy: [], properties });
  }
  return true;
}

function whyNoKey(list: Node, name: string, child: Node | undefined): string {
  const about = `key ${name} of ${describe(list)}`;
  if (child) return `${about} is a ${child.keyword}; only a leaf can be a key`;
  const names = [...childrenOf(list)].map((each) => each.name);
  return `${about} is not one of its leaves${suggestion(name, names)}`;
}

function isConditional({ properties }: Node): boolean {
  return properties.some(({ keyword }) => keyword === 'when' || keyword === 'if-feature');
}

/** RFC 7950 7.8.3. One that names a leaf which is not served can never be broken, and is dropped. */
export function uniqueOf(list: Node, contents: Contents, definitions: Definitions): LeafSchema[][] {
  const { problems } = definitions;
  return all(list.properties, 'unique').flatMap((statement) => {
    const found = wordsOf(statement.argument).map((path) =>
      leafOf(uniqueLeaf(list, statement, path, definitions), list, contents),
    );
    if (!found.every((leaf) => leaf !== undefined)) return [];
    if (new Set(found).size < found.length)
      problems.warning(statement, 'unique names a leaf twice');
    if (new Set(found.map(({ config }) => config)).size === 1) return [found];
    problems.error(statement, 'unique cannot mix configuration and state leaves');
    return [];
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
