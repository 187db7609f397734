import { printable, shortened } from '../../base/index.js';
import type { ConfigNode } from './config-node.js';
import { keyLeaves, type Keys } from './siblings.js';

const LONGEST_KEY_SHOWN = 80;
const MOST_PATHS_SHOWN = 20;

/** What differs among the siblings of one name. It holds both sides, so it can be reversed. */
export interface Change {
  readonly name: string;
  readonly namespace: string;
  readonly keys: Keys;
  /** The device's schema does not have this node, so its keys are a guess. */
  readonly isGuessed: boolean;
  /** A container that means something by existing (RFC 7950 7.5.1). */
  readonly hasPresence?: boolean | undefined;
  readonly nodes: readonly NodeChange[];
  /** The keys of all the entries, for a list whose order counts and is not the same. */
  readonly order?: Readonly<Record<'before' | 'after', readonly ConfigNode[]>> | undefined;
}

/** A side is absent where the node does not exist. With `inside`, the sides hold only the keys. */
export interface NodeChange {
  readonly before?: ConfigNode | undefined;
  readonly after?: ConfigNode | undefined;
  readonly inside?: readonly Change[] | undefined;
}

export const nodeOf = ({ before, after }: NodeChange) => (after ?? before) as ConfigNode;

export function reversed(changes: readonly Change[]): Change[] {
  return changes.map(({ nodes, order, ...change }) => ({
    ...change,
    nodes: nodes.map((it) => {
      return { before: it.after, after: it.before, inside: it.inside && reversed(it.inside) };
    }),
    order: order && { before: order.after, after: order.before },
  }));
}

/** The path of `node` for a message, with readable keys. */
export function pathOf(parent: string, node: ConfigNode, keys: Keys): string {
  const shown = ({ text, readable }: ConfigNode) =>
    shortened(readable?.(text) ?? text, LONGEST_KEY_SHOWN);
  const predicates =
    keys === 'value'
      ? [`[.='${shown(node)}']`]
      : keyLeaves(node, keys).map((key) => `[${key.name}='${shown(key)}']`);
  return `${parent}/${printable(node.name + predicates.join(''))}`;
}

export function listOfPaths(paths: readonly string[]): string {
  const more = paths.length - MOST_PATHS_SHOWN;
  return paths.slice(0, MOST_PATHS_SHOWN).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function pathsOf(changes: readonly Change[], parent = ''): string[] {
  return changes.flatMap(({ name, keys, nodes }) => {
    if (nodes.length === 0) return `${parent}/${name}`;
    return nodes.flatMap((change) => {
      const path = pathOf(parent, nodeOf(change), keys);
      return change.inside ? pathsOf(change.inside, path) : path;
    });
  });
}
