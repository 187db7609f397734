import { suggestion } from '../../../base/index.js';
import type { LeafrefPath, PathStep } from '../definitions/leafref-path.js';
import { childNamed, parentOf, schemaPath } from '../lookup.js';
import type {
  BranchSchema,
  DataSchema,
  LeafListSchema,
  LeafSchema,
  XPath,
  YangType,
} from '../schema.js';
import { splitName } from '../syntax/statement.js';

type Leaf = LeafSchema | LeafListSchema;
type Location = BranchSchema | DataSchema;

function ancestorsOf(leaf: Leaf): BranchSchema[] {
  const ancestors: BranchSchema[] = [];
  for (let at: BranchSchema | undefined = leaf.parent; at; at = parentOf(at)) ancestors.push(at);
  return ancestors;
}

/** The leaf that `path` leads to from `leaf` (RFC 7950 9.9.2), or why it leads to none. */
export function leafrefTarget(
  leaf: Leaf,
  path: LeafrefPath,
  xpath: XPath,
  typeOf: (other: Leaf) => YangType,
): Leaf | string {
  const ancestors = ancestorsOf(leaf);

  function child(parent: Location, qualifiedName: string): Location | string {
    const [prefix, name] = splitName(qualifiedName);
    const module = xpath.prefixes.get(prefix) ?? xpath.nodeModule;
    if (!('children' in parent)) return `${schemaPath(parent)} has no children`;
    // An operation or notification is visible only to its own leaves (RFC 7950 6.4.1).
    const message = ancestors.find((ancestor) => {
      const named = 'operation' in ancestor ? ancestor.operation : ancestor;
      const isNamed = 'name' in named && named.name === name && named.module === module;
      // Paths are compared, since the leaf may be in a scratch copy of its branch.
      return isNamed && !('slot' in named) && schemaPath(named.parent) === schemaPath(parent);
    });
    const hint = (): string => suggestion(name, parent.childrenNamed.keys());
    return (
      childNamed(parent, module.name, name) ??
      message ??
      `${schemaPath(parent)} has no ${module.name}:${name}${parent.childrenNamed.has(name) ? '; check the prefix' : hint()}`
    );
  }

  function whyBadPredicate(list: Location, { predicates }: PathStep): string | undefined {
    for (const { key, value } of predicates) {
      const keyLeaf = child(list, key);
      if (typeof keyLeaf === 'string') return keyLeaf;
      if (keyLeaf.kind !== 'leaf' || !keyLeaf.isKey)
        return `${key} is not a key of ${schemaPath(list)}`;
      const source = follow(value);
      if (typeof source === 'string') return source;
    }
    return undefined;
  }

  function startOf({ up, through }: LeafrefPath): Location | string | undefined {
    if (!through) return ancestors.at(up - 1);
    const source = follow(through);
    if (typeof source === 'string') return source;
    const type = typeOf(source);
    if (type.kind !== 'leafref') return `deref() needs a leafref, and ${source.name} is none`;
    return ancestorsOf(type.target)[up - 1];
  }

  function follow(followed: LeafrefPath): Leaf | string {
    const { steps } = followed;
    let at = startOf(followed);
    if (typeof at === 'string') return at;
    if (!at) return 'it has more .. steps than the leaf has ancestors';
    for (const step of steps) {
      const next = child(at, step.name);
      if (typeof next === 'string') return next;
      const fault = whyBadPredicate(next, step);
      if (fault !== undefined) return fault;
      at = next;
    }
    return at.kind === 'leaf' || at.kind === 'leaf-list'
      ? at
      : `${schemaPath(at)} is a ${at.kind}, not a leaf`;
  }

  return follow(path);
}
