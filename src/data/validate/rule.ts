import type { Paced } from '../../base/index.js';
import type { NetconfError } from '../refusal.js';
import type { AccessibleTree } from '../xpath/accessible-tree.js';
import type { DataNode } from '../xpath/data-node.js';
import type { NodeSchema } from '../xpath/schema-nodes.js';
import type { ReadSet } from './read-set.js';

export interface Fault {
  /** Faults of one rule about one node are the same fault. */
  readonly about: DataNode;
  /** Called only for the faults that are reported. */
  error(): NetconfError;
}

/** One constraint, checked at each instance of its owner. */
export interface Rule {
  readonly owner: NodeSchema;
  /**
   * A 'shape' rule is about a node's own children, and is checked whenever they change. A 'when'
   * rule is about stored nodes only, and removes an unchanged node that breaks it.
   */
  readonly kind: 'when' | 'shape' | 'content';
  /** The values that a plain leafref looks up. Instances with the same values get one verdict. */
  readonly valuesLookedUp?: number;
  /** True if the rule is quickly seen to hold. Otherwise `check` decides. */
  plainlyHolds(node: DataNode, tree: AccessibleTree): boolean;
  check(node: DataNode, tree: AccessibleTree): Paced<Fault | undefined>;
  /** Tells `readSet` of everything that the verdict can depend on. */
  declareReads(readSet: ReadSet): void;
}
