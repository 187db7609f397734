import {
  AccessibleTree,
  Budget,
  ColumnIndexes,
  dataNode,
  type Branch,
  type DataNode,
} from '../../../data/index.js';
import type { DataSchema, Schema } from '../../../models/yang/index.js';

interface Located {
  readonly branch: Branch;
  readonly parent: Located | undefined;
}

/** Whether the `when`s of a child that is not stored hold. */
export type Conditions = (parent: Located, child: DataSchema) => boolean;

/** An operation's input is read as a child of `invokedOn` (RFC 7950 6.4.1). */
export function conditionsIn(root: Branch, schema: Schema, invokedOn?: Located): Conditions {
  let tree: AccessibleTree | undefined;
  const nodeOf = ({ branch, parent }: Located, within: AccessibleTree): DataNode => {
    if (branch.schema.kind === 'root') return within.root;
    const above = parent ?? invokedOn;
    const node = dataNode(above ? nodeOf(above, within) : within.root, branch.schema, branch);
    return parent ? node : (within.graft ??= node);
  };
  return (parent, child) => {
    tree ??= treeOf(root, schema);
    return tree.allows(nodeOf(parent, tree), child);
  };
}

/** It evaluates nothing but the models' own expressions, so its work has no limit. */
function treeOf(root: Branch, schema: Schema): AccessibleTree {
  const budget = new Budget(Infinity);
  const indexes = new ColumnIndexes(new WeakMap(), budget);
  return new AccessibleTree(root, { schema, budget, indexes, implicit: 'all' });
}
