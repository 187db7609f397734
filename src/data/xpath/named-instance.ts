import {
  canonicalNames,
  parseInstanceIdentifier,
  ValueError,
  type InstanceStep,
} from '../../models/yang/index.js';
import { keyOfStep } from '../nodes.js';
import type { DataNode } from './data-node.js';
import type { Tree } from './plan.js';

/** The node that a canonical instance-identifier names, if it is one and the node is there. */
export function namedInstance(value: string, tree: Tree): DataNode | undefined {
  try {
    return parseInstanceIdentifier(value, canonicalNames(tree.schema)).reduce<DataNode | undefined>(
      (parent, step) => parent && childAt(parent, step, tree),
      tree.root,
    );
  } catch (error) {
    if (error instanceof ValueError) return undefined;
    throw error;
  }
}

function childAt(parent: DataNode, { schema, values, position }: InstanceStep, tree: Tree) {
  tree.budget.spend(1);
  if (position === undefined)
    return tree.child(parent, schema, keyOfStep({ schema, keys: values }));
  for (const entry of tree.instances(parent, schema)) {
    tree.budget.spend(1);
    if (entry.position === position - 1) return entry;
  }
  return undefined;
}
