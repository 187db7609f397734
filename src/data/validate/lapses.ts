import { memo } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import { keyOfStep } from '../nodes.js';
import type { Path } from '../path.js';
import type { Branch } from '../tree.js';
import { AccessibleTree } from '../xpath/accessible-tree.js';
import { Budget } from '../xpath/budget.js';
import { ColumnIndexes } from '../xpath/column-indexes.js';
import type { DataNode } from '../xpath/data-node.js';
import { DEFAULT_VALIDATION_LIMITS, STEPS_PER_NODE } from './limits.js';

/** Tells which nodes a change has ruled out, by making a `when` false (RFC 7950 8.2). */
export class Lapses {
  private readonly budget = new Budget(DEFAULT_VALIDATION_LIMITS.xpathSteps);
  private readonly trees = new Map<Branch, AccessibleTree>();

  constructor(
    private readonly schema: Schema,
    private readonly before: Branch,
    private readonly after: Branch,
  ) {}

  has(path: Path): boolean {
    if (path.every(({ schema }) => schema.when.length === 0)) return false;
    return this.rulesOut(this.after, path) && !this.rulesOut(this.before, path);
  }

  private rulesOut(root: Branch, path: Path): boolean {
    const { schema, budget } = this;
    const tree = memo(this.trees, root, () => {
      const indexes = new ColumnIndexes(new WeakMap(), budget);
      return new AccessibleTree(root, { schema, budget, indexes, implicit: 'config' });
    });
    budget.grant(STEPS_PER_NODE);
    let parent: DataNode | undefined = tree.root;
    for (const step of path) {
      if (!parent) break;
      if (!tree.allows(parent, step.schema)) return true;
      parent = tree.child(parent, step.schema, keyOfStep(step));
    }
    return false;
  }
}
