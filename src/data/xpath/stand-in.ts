// A `when` is evaluated as if the nodes that it guards were not there (RFC 7950 7.21.5).
import { memo, type Paced } from '../../base/index.js';
import {
  readsGuarded,
  type BranchSchema,
  type DataSchema,
  type When,
} from '../../models/yang/index.js';
import { dataNode, type DataNode } from './data-node.js';
import { contextAt, type Context, type NodeSet, type Plan, type Tree, type Value } from './plan.js';

const verdicts = new WeakMap<When, Map<BranchSchema, boolean>>();

/** A node of `schema` that has no value and no children. */
export function standInFor(parent: DataNode, schema: DataSchema): DataNode {
  return dataNode(parent, schema, 'children' in schema ? { schema, slots: [] } : '', 0);
}

/** Where to evaluate a `when` of children of `parent`. A node's own `when` starts at `standIn`. */
export function contextOfWhen(
  tree: Tree,
  when: When,
  parent: DataNode,
  standIn?: DataNode,
): Context {
  const own = when.context === 'self' ? standIn : undefined;
  const isAltered = mayReadGuarded(when, parent.schema as BranchSchema);
  return contextAt(isAltered ? new WithoutGuarded(tree, when, parent, own) : tree, own ?? parent);
}

/** False for most conditions, which can then be evaluated on the tree as it is. */
export function mayReadGuarded(when: When, parent: BranchSchema): boolean {
  const byParent = memo(verdicts, when, () => new Map<BranchSchema, boolean>());
  return memo(byParent, parent, () => readsGuarded(when, parent) !== 'no');
}

/** A tree in which the guarded children of one node are gone, or replaced by their stand-in. */
class WithoutGuarded implements Tree {
  /** Indexes and remembered values are those of the unaltered tree. */
  readonly indexes = undefined;
  readonly constants = new Map<Plan, Value>();
  readonly schema: Tree['schema'];
  readonly root: Tree['root'];
  readonly budget: Tree['budget'];
  readonly order: Tree['order'];
  readonly patterns: Tree['patterns'];
  readonly graft: Tree['graft'];

  constructor(
    private readonly tree: Tree,
    private readonly when: When,
    private readonly parent: DataNode,
    private readonly standIn: DataNode | undefined,
  ) {
    ({ schema: this.schema, root: this.root, budget: this.budget } = tree);
    ({ order: this.order, patterns: this.patterns, graft: this.graft } = tree);
  }

  child(parent: DataNode, schema: DataSchema, key?: string): DataNode | undefined {
    if (parent === this.standIn) return undefined;
    return this.isGuarded(parent, schema) ? this.standIn : this.tree.child(parent, schema, key);
  }

  instances(parent: DataNode, schema: DataSchema): Iterable<DataNode> {
    if (parent === this.standIn) return [];
    if (!this.isGuarded(parent, schema)) return this.tree.instances(parent, schema);
    return this.standIn ? [this.standIn] : [];
  }

  deref(node: DataNode): Paced<NodeSet> {
    return this.tree.deref(node);
  }

  private isGuarded(parent: DataNode, schema: DataSchema): boolean {
    return schema.when.includes(this.when) && this.order.compare(parent, this.parent) === 0;
  }
}
