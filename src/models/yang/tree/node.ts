import type { Features } from '../definitions/features.js';
import type { Module } from '../schema.js';
import { argumentOf, first, type Statement } from '../syntax/statement.js';

/** The top of the schema tree, or any node in it. */
export interface Parent {
  readonly keyword: string;
  readonly name: string;
  readonly depth: number;
  /** Undefined until {@link childrenOf} asks for them. */
  children: Siblings | undefined;
  readonly expander?: { open(node: Parent): Siblings };
}

/** A schema node while refines, augments and deviations may still change it. */
export interface Node extends Parent {
  readonly module: Module;
  readonly parent: Parent;
  readonly statement: Statement;
  /** The `uses` and `augment` statements that put the node into its parent. */
  readonly placedBy: readonly Statement[];
  /** The groupings that are being written out where it is, outermost first. */
  readonly groupings: readonly Statement[];
  /** Its substatements. Each keeps the scope of the file it is written in. */
  properties: readonly Statement[];
  /** False after `deviate not-supported`. */
  supported: boolean;
  /** Whether a refine, augment or deviation names it or a node below it. */
  isChanged: boolean;
}

/** Nodes by module and name, in schema order. */
export class Siblings implements Iterable<Node> {
  /** A name is next to never shared, so only its later bearers need their module in the key. */
  readonly #nodes = new Map<string, Node>();

  get size(): number {
    return this.#nodes.size;
  }

  get(module: Module, name: string): Node | undefined {
    const node = this.#nodes.get(name);
    if (!node || node.module.namespace === module.namespace) return node;
    return this.#nodes.get(`${module.namespace} ${name}`);
  }

  /** Adds `node`, or else returns the one that has its name. */
  add(node: Node): Node | undefined {
    const { module, name } = node;
    const other = this.get(module, name);
    if (!other) this.#nodes.set(this.#nodes.has(name) ? `${module.namespace} ${name}` : name, node);
    return other;
  }

  [Symbol.iterator](): Iterator<Node> {
    return this.#nodes.values();
  }
}

export function emptyParent(keyword: string, name: string): Parent {
  return { keyword, name, depth: 0, children: new Siblings() };
}

export function childrenOf(parent: Parent): Siblings {
  return parent.children ?? parent.expander?.open(parent) ?? new Siblings();
}

/** Frees the children of a container or the like, if its statement is enough to make them again. */
export function forgetChildren(node: Node): void {
  if (!node.isChanged) node.children = undefined;
}

export function isNode(parent: Parent): parent is Node {
  return 'statement' in parent;
}

export function describe({ keyword, name }: Parent): string {
  return keyword === name ? keyword : `${keyword} ${name}`;
}

/** Whether the node is left in the schema by features and deviations. */
export function isServed(node: Node, features: Features): boolean {
  if (!node.supported || !features.allow(node.properties)) return false;
  for (const statement of node.placedBy) if (!features.allowPlacing(statement)) return false;
  return true;
}

/** As RFC 7950 3 defines a mandatory node. With `configOnly`, state does not count. */
export function isMandatory(node: Node, configOnly = false): boolean {
  const { keyword, properties } = node;
  if (!node.supported || (configOnly && argumentOf(properties, 'config') === 'false')) return false;
  if (keyword === 'container' && !first(properties, 'presence')) {
    const holdsOne = [...childrenOf(node)].some((child) => isMandatory(child, configOnly));
    forgetChildren(node);
    return holdsOne;
  }
  const minElements = Number(argumentOf(properties, 'min-elements') ?? 0);
  return minElements > 0 || argumentOf(properties, 'mandatory') === 'true';
}
