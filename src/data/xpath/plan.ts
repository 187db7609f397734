// What a compiled expression is, and what it needs in order to run.
import type { Paced } from '../../base/index.js';
import type { DataSchema, ListSchema, Schema } from '../../models/yang/index.js';
import type { List } from '../tree.js';
import type { Budget } from './budget.js';
import type { Column, DataNode } from './data-node.js';
import type { DocumentOrder } from './document-order.js';
import type { Patterns } from './patterns.js';

/** In document order, without repeats. */
export type NodeSet = readonly DataNode[];
export type Value = NodeSet | string | number | boolean;

/** Gives the keys of the entries that may have these values in some columns. */
export type Finder = (values: readonly string[]) => Iterable<string>;

/** Finds the entries of a list by leaves other than its keys. */
export interface Indexes {
  finder(parent: DataNode, list: ListSchema, columns: readonly Column[]): Paced<Finder>;
  /** Whether a look-up is worth more than a scan of `list`. */
  covers(list: List): boolean;
}

export interface Tree {
  readonly schema: Schema;
  readonly root: DataNode;
  readonly budget: Budget;
  readonly order: DocumentOrder;
  readonly patterns: Patterns;
  readonly indexes: Indexes | undefined;
  /** The content of an RPC or notification, which is a child of its parent (RFC 7950 6.4.1). */
  readonly graft: DataNode | undefined;
  /** The values of expressions that are the same at every node. */
  readonly constants: Map<Plan, Value>;
  /** The instance of a node that does not repeat, or the entry that has `key`. */
  child(parent: DataNode, schema: DataSchema, key?: string): DataNode | undefined;
  instances(parent: DataNode, schema: DataSchema): Iterable<DataNode>;
  /** What a leafref or instance-identifier refers to. */
  deref(node: DataNode): Paced<NodeSet>;
}

export interface Context {
  readonly tree: Tree;
  /** What `current()` gives. */
  readonly current: DataNode;
  readonly node: DataNode;
  readonly position: number;
  readonly size: number;
}

/**
 * Most constraints look at a few nodes, and a generator would cost more than they do. So `quick`
 * is tried first; it gives up, with undefined, at a scan or when the time slice is over.
 */
export interface Plan {
  quick(context: Context): Value | undefined;
  run(context: Context): Paced<Value>;
}

export function* evaluate(plan: Plan, context: Context): Paced<Value> {
  if (context.tree.budget.tick()) yield;
  return plan.quick(context) ?? (yield* plan.run(context));
}

export function contextAt(tree: Tree, node: DataNode): Context {
  return { tree, current: node, node, position: 1, size: 1 };
}

export function movedTo(
  { tree, current }: Context,
  node: DataNode,
  position = 1,
  size = 1,
): Context {
  return { tree, current, node, position, size };
}

/** The nodes of a value that the parser has seen to be a node-set. */
export function nodesOf(value: Value | undefined): NodeSet {
  return typeof value === 'object' ? value : [];
}

export function isTrue(value: Value): boolean {
  return typeof value === 'object' ? value.length > 0 : Boolean(value);
}

/** False also when the answer is not quickly known. */
export function holdsQuickly(plan: Plan, context: Context): boolean {
  return isTrue(plan.quick(context) ?? false);
}
