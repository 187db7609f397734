// How the siblings of one name are told apart: by the schema's keys, or else by a guess.
import { memo } from '../../base/index.js';
import { isLeaf, valueOf, type ConfigNode } from './config-node.js';

/** The names of a list's keys, none for a node that is alone, or 'value' for a leaf-list. */
export type Keys = readonly string[] | 'value';

export type Sides = readonly [before: readonly ConfigNode[], after: readonly ConfigNode[]];

const MOST_KEYS = 16;
const USUAL_KEY = /(?:^|-)(?:name|id|key|index|number|prefix|address)$|[a-z](?:Name|Id|Index)$/;

export const nameKey = ({ name, namespace }: Pick<ConfigNode, 'name' | 'namespace'>): string =>
  `${namespace} ${name}`;

export function byName(nodes: readonly ConfigNode[]): Map<string, ConfigNode[]> {
  const groups = new Map<string, ConfigNode[]>();
  for (const node of nodes) memo(groups, nameKey(node), () => []).push(node);
  return groups;
}

export function leadingLeaves({ children }: ConfigNode): readonly ConfigNode[] {
  const end = children.findIndex((child) => !isLeaf(child));
  return children.slice(0, Math.min(end < 0 ? children.length : end, MOST_KEYS));
}

export function keyLeaves({ children }: ConfigNode, keys: Keys): ConfigNode[] {
  if (keys === 'value') return [];
  return keys.flatMap((key) => children.find(({ name }) => name === key) ?? []);
}

export function identityOf(node: ConfigNode, keys: Keys): string {
  return keys === 'value' ? valueOf(node) : keyLeaves(node, keys).map(valueOf).join('\0');
}

/** Nodes that the keys do not tell apart are numbered. */
export function byIdentity(nodes: readonly ConfigNode[], keys: Keys): Map<string, ConfigNode> {
  const found = new Map<string, ConfigNode>();
  const repeats = new Map<string, number>();
  for (const node of nodes) {
    const identity = identityOf(node, keys);
    if (found.has(identity)) repeats.set(identity, (repeats.get(identity) ?? 0) + 1);
    found.set(
      found.has(identity) ? `${identity}\x01${repeats.get(identity) ?? 0}` : identity,
      node,
    );
  }
  return found;
}

/** Just enough of `node` to name it. */
export function stubOf(node: ConfigNode, keys: Keys): ConfigNode {
  return isLeaf(node) ? node : { ...node, children: keyLeaves(node, keys) };
}

/** Keys come first in an entry (RFC 7950 7.8.5): the fewest leading leaves that are unique. */
function guessKeys(sides: Sides, isTop: boolean): Keys {
  const all = sides.flat();
  const isRepeated = sides.some((side) => side.length > 1);
  if (all.every(isLeaf)) return isRepeated ? 'value' : [];
  const firsts = all.map((node) => leadingLeaves(node)[0]);
  if (!isRepeated) {
    const [one, other = one] = firsts;
    if (isTop || !one || one.name !== other?.name) return [];
    const isTheSame = all.length === 1 || valueOf(one) === valueOf(other);
    return USUAL_KEY.test(one.name) || isTheSame ? [one.name] : [];
  }
  const names = leadingLeaves(all[0] as ConfigNode).map(({ name }) => name);
  const areUnique = (keys: Keys): boolean =>
    sides.every((side) => new Set(side.map((it) => identityOf(it, keys))).size === side.length);
  return names.map((_, index) => names.slice(0, index + 1)).find(areUnique) ?? names;
}

export function keysOf(sides: Sides, isTop: boolean): Keys {
  const schema = (sides[0][0] ?? sides[1][0])?.schema;
  if (!schema) return guessKeys(sides, isTop);
  if (schema.kind === 'leaf-list') return 'value';
  return schema.kind === 'list' ? schema.keys.map(({ name }) => name) : [];
}
