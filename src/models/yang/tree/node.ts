import type { Features } from '../definitions/features.js';
import { NONE } from '../../../base/util/none.js';
import type { Module } from '../schema.js';
import { argumentOf, first, type Statement } from '../syntax/statement.js';

/** The top of the schema tree, or any node in it. */
export interface Parent {
  readonly keyword: string;
  readonly name: string;
  readonly depth: number;
  /** By {@link keyOf}, in schema order. Leaves have none. */
  children: Map<string, Node> | undefined;
}

/** A schema node while refines, augments and deviations may still change it. */
export interface Node extends Parent {
  readonly module: Module;
  readonly parent: Parent;
  readonly statement: Statement;
  /** The `uses` and `augment` statements that put the node into its parent. */
  readonly placedBy: readonly Statement[];
  /** Its substatements. Each keeps the scope of the file it is written in. */
  properties: readonly Statement[];
  /** False after `deviate not-supported`. */
  supported: boolean;
}

export function keyOf(module: Module, name: string): string {
  return `${module.name}:${name}`;
}

export function emptyParent(keyword: string, name: string): Parent {
  return { keyword, name, depth: 0, children: undefined };
}

export function childrenOf({ children }: Parent): Iterable<Node> {
  return children?.values() ?? NONE;
}

export function describe({ keyword, name }: Parent): string {
  return keyword === name ? keyword : `${keyword} ${name}`;
}

/** Whether the node is left in the schema by features and deviations. */
export function isServed(node: Node, features: Features): boolean {
  return (
    node.supported &&
    features.allow(node.properties) &&
    node.placedBy.every((statement) => features.allowPlacing(statement))
  );
}

/** As RFC 7950 3 defines a mandatory node. With `configOnly`, state does not count. */
export function isMandatory(node: Node, configOnly = false): boolean {
  const { keyword, properties } = node;
  if (!node.supported || (configOnly && argumentOf(properties, 'config') === 'false')) return false;
  if (keyword === 'container' && !first(properties, 'presence')) {
    return [...childrenOf(node)].some((child) => isMandatory(child, configOnly));
  }
  const minElements = Number(argumentOf(properties, 'min-elements') ?? 0);
  return minElements > 0 || argumentOf(properties, 'mandatory') === 'true';
}
