import { memo } from '../../yang/memo.js';
import type { Work } from '../../work/work.js';
import type { Schema } from '../../yang/schema.js';
import { throwIfAny } from '../netconf-error.js';
import { withNodeAt } from '../nodes.js';
import type { Branch } from '../tree.js';
import { AccessibleTree } from '../xpath/accessible-tree.js';
import { Budget } from '../xpath/budget.js';
import { ColumnIndexes, type IndexStore } from '../xpath/column-indexes.js';
import { MultiMap } from '../xpath/multi-map.js';
import { ChangeWalk } from './change-walk.js';
import { Findings, type Edit } from './findings.js';
import { DEFAULT_VALIDATION_LIMITS, type ValidationLimits } from './limits.js';
import { Referrers, type LinkIndexes } from './referrers.js';
import { watchesOf } from './watches.js';

export { DEFAULT_VALIDATION_LIMITS, type ValidationLimits } from './limits.js';
export { validateParameters } from './validate-parameters.js';

/** Removals that lead to further ones for longer than this are paid for from the budget alone. */
const FUNDED_ROUNDS = 16;

/** Checks configuration against the constraints of the models (RFC 7950 section 8). */
export class Validator {
  private readonly limits: ValidationLimits;
  private readonly columnIndexes: IndexStore = new WeakMap();
  private readonly linkIndexes = new WeakMap<Branch, LinkIndexes>();

  constructor(
    private readonly schema: Schema,
    limits: Partial<ValidationLimits> = {},
  ) {
    this.limits = { ...DEFAULT_VALIDATION_LIMITS, ...limits };
  }

  /**
   * Checks what the change from `valid`, a root that has passed, can have broken. The result lacks
   * the unchanged nodes whose `when` has become false (RFC 7950 8.3.2).
   */
  *validate(valid: Branch, changed: Branch): Work<Branch> {
    const budget = new Budget(this.limits.xpathSteps);
    for (let root = changed, round = 1; root !== valid; round++) {
      if (round === FUNDED_ROUNDS) budget.endGrants();
      const { findings, referrers } = yield* this.pass(root, budget, { valid, changed });
      const lapsed = findings.toRemove();
      if (lapsed.length === 0) return this.accept(root, findings, referrers);
      for (const path of lapsed) {
        root = withNodeAt(root, path, undefined);
        yield;
      }
    }
    return valid;
  }

  /** Checks every constraint at every node. A node whose `when` is false is refused. */
  *validateAll(root: Branch): Work<Branch> {
    const { findings, referrers } = yield* this.pass(root, new Budget(this.limits.xpathSteps));
    return this.accept(root, findings, referrers);
  }

  private *pass(
    root: Branch,
    budget: Budget,
    edit?: Edit,
  ): Work<{ findings: Findings; referrers: Referrers }> {
    const { schema } = this;
    const indexes = new ColumnIndexes(this.columnIndexes, budget, edit?.valid);
    const options = { schema, budget, indexes, implicit: 'config' } as const;
    const before = edit && new AccessibleTree(edit.valid, options);
    const after = new AccessibleTree(root, options);
    const watches = watchesOf(schema.root);
    const known = edit
      ? memo(this.linkIndexes, edit.valid, (): LinkIndexes => new Map())
      : new Map(watches.links.map((link) => [link, new MultiMap()]));
    const referrers = new Referrers(before, after, known);
    const findings = new Findings(after, this.limits.errors, edit);
    yield* new ChangeWalk(before, after, indexes, referrers, findings).run(watches, after.root);
    return { findings, referrers };
  }

  private accept(root: Branch, findings: Findings, referrers: Referrers): Branch {
    throwIfAny(findings.errors);
    this.linkIndexes.set(root, referrers.result);
    return root;
  }
}
