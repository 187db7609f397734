import { runNow } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import { throwIfAny } from '../refusal.js';
import { keyOfStep } from '../nodes.js';
import type { Path } from '../path.js';
import type { Branch } from '../tree.js';
import { AccessibleTree } from '../xpath/accessible-tree.js';
import { Budget } from '../xpath/budget.js';
import { ColumnIndexes } from '../xpath/column-indexes.js';
import { dataNode, type DataNode } from '../xpath/data-node.js';
import { ChangeWalk } from './change-walk.js';
import { Findings } from './findings.js';
import { DEFAULT_VALIDATION_LIMITS, type ValidationLimits } from './limits.js';
import { Referrers } from './referrers.js';
import { watchesOf } from './watches.js';

export interface ParametersContext {
  readonly schema: Schema;
  /** The data that the constraints may refer to. */
  readonly root: Branch;
  /** The node that an action or a nested notification belongs to. */
  readonly at?: Path;
  readonly limits?: Partial<ValidationLimits>;
}

/** Checks the input or output of an RPC or action, or a notification. Error paths start below it. */
export function validateParameters(parameters: Branch, context: ParametersContext): void {
  const watches = watchesOf(parameters.schema);
  if (!watches.top.hasRules) return;
  const { xpathSteps, errors } = { ...DEFAULT_VALIDATION_LIMITS, ...context.limits };
  const budget = new Budget(xpathSteps);
  const indexes = new ColumnIndexes(new WeakMap(), budget);
  const tree = new AccessibleTree(context.root, {
    schema: context.schema,
    budget,
    indexes,
    implicit: 'all',
  });
  tree.graft = dataNode(nodeOrStandIn(tree, context.at ?? []), parameters.schema, parameters);
  const findings = new Findings(tree, errors, undefined);
  const walk = new ChangeWalk(undefined, tree, indexes, new Referrers(undefined, tree), findings);
  runNow(walk.run(watches, tree.graft));
  throwIfAny(findings.errors);
}

/** A notification may tell of an entry that is gone; only its keys are known then. */
function nodeOrStandIn(tree: AccessibleTree, path: Path): DataNode {
  return path.reduce((parent, step) => {
    const { schema, keys = [] } = step;
    const node = tree.child(parent, schema, keyOfStep(step));
    return node ?? dataNode(parent, schema, 'children' in schema ? { schema, slots: keys } : '');
  }, tree.root);
}
