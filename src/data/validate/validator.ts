import { memo, type Paced } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import { NetconfError, throwIfAny, type Excuse } from '../refusal.js';
import { withNodeAt } from '../nodes.js';
import type { Branch } from '../tree.js';
import { AccessibleTree } from '../xpath/accessible-tree.js';
import { Budget } from '../xpath/budget.js';
import { ColumnIndexes, type IndexStore } from '../xpath/column-indexes.js';
import { MultiMap } from '../xpath/multi-map.js';
import { ChangeWalk } from './change-walk.js';
import { Findings, type Edit } from './findings.js';
import { indexColumns, indexLinks } from './index-ahead.js';
import { Lapses } from './lapses.js';
import { DEFAULT_VALIDATION_LIMITS, type ValidationLimits } from './limits.js';
import { Referrers, type LinkIndexes } from './referrers.js';
import { usedBranches } from './used-branches.js';
import { surveyOf, type Watches } from './watches.js';

/** Removals that lead to further ones for longer than this are paid for from the budget alone. */
const FUNDED_ROUNDS = 16;

interface Pass {
  readonly root: Branch;
  readonly findings: Findings;
  readonly links: LinkIndexes;
}

/** Checks configuration against the constraints of the models (RFC 7950 section 8). */
export class Validator {
  private readonly limits: ValidationLimits;
  private readonly columnIndexes: IndexStore = new WeakMap();
  private readonly linkIndexes = new WeakMap<Branch, LinkIndexes>();
  private readonly surveyed = new WeakSet<Branch>();
  private lastSurveyed: WeakRef<Branch> | undefined;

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
  *validate(valid: Branch, changed: Branch, excuse?: Excuse): Paced<Branch> {
    const watches = yield* this.watchesFor(valid, changed, 'all');
    const last = yield* this.settle(watches, { valid, changed }, { excuse });
    return last ? this.accept(last) : valid;
  }

  /** Checks every constraint at every node. A node whose `when` is false is refused. */
  *validateAll(root: Branch, excuse?: Excuse): Paced<Branch> {
    const watches = yield* this.watchesFor(undefined, root, 'all');
    return this.accept(
      yield* this.pass(watches, root, new Budget(this.limits.xpathSteps), undefined, excuse),
    );
  }

  /** Only removes what `validate` would, so neither tree has to be valid. */
  *withoutLapsed(before: Branch, changed: Branch): Paced<Branch> {
    const watches = yield* this.watchesFor(before, changed, 'when');
    if (!watches.top.hasRules) return changed;
    const last = yield* this.settle(watches, { valid: before, changed }, { wasValid: false });
    if (!last) return before;
    // The indexes of the other rules have not followed the change.
    const current = [...last.links].filter(([link]) => watches.links.includes(link));
    memo(this.linkIndexes, last.root, () => new Map(current));
    return last.root;
  }

  /** Builds the indexes of a root that has passed, so that its first change need not. */
  *index(valid: Branch): Paced<void> {
    const watches = yield* this.watchesFor(undefined, valid, 'all');
    const tree = new AccessibleTree(valid, this.treeOptions(new Budget(this.limits.xpathSteps)));
    try {
      if (!this.linkIndexes.has(valid))
        this.linkIndexes.set(valid, yield* indexLinks(watches, tree));
      yield* indexColumns(watches.top, tree.root, tree);
    } catch (error) {
      // Too much work. What is missing is left to the change that needs it.
      if (!(error instanceof NetconfError)) throw error;
    }
  }

  /** Of a large schema, the rules are known only for the branches that have had data. */
  private *watchesFor(
    before: Branch | undefined,
    after: Branch,
    which: 'all' | 'when',
  ): Paced<Watches> {
    const survey = surveyOf(this.schema);
    if (this.schema.isCompiledOnDemand) {
      if (before && !this.surveyed.has(before))
        survey.include(yield* usedBranches(this.lastSurveyed?.deref(), before));
      survey.include(yield* usedBranches(before, after));
      for (const root of [before ?? after, after]) this.surveyed.add(root);
      this.lastSurveyed = new WeakRef(after);
    }
    return survey.watches(which);
  }

  /** Passes over the tree until no more nodes lapse. Undefined if nothing is left of the change. */
  private *settle(
    watches: Watches,
    edit: Edit,
    { wasValid = true, excuse }: { wasValid?: boolean; excuse?: Excuse | undefined },
  ): Paced<Pass | undefined> {
    const budget = new Budget(this.limits.xpathSteps);
    for (let root = edit.changed, round = 1; root !== edit.valid; round++) {
      if (round === FUNDED_ROUNDS) budget.endGrants();
      const pass = yield* this.pass(watches, root, budget, edit, excuse);
      // A node whose `when` was false already is left for `validate` to refuse.
      const lapses = wasValid ? undefined : new Lapses(this.schema, edit.valid, root);
      for (const path of pass.findings.toRemove()) {
        if (lapses?.has(path) ?? true) root = withNodeAt(root, path, undefined);
        yield;
      }
      if (root === pass.root) return pass;
    }
    return undefined;
  }

  private *pass(
    watches: Watches,
    root: Branch,
    budget: Budget,
    edit?: Edit,
    excuse?: Excuse,
  ): Paced<Pass> {
    const options = this.treeOptions(budget, edit?.valid);
    const { indexes } = options;
    const before = edit && new AccessibleTree(edit.valid, options);
    const after = new AccessibleTree(root, options);
    const known = edit
      ? memo(this.linkIndexes, edit.valid, (): LinkIndexes => new Map())
      : new Map(watches.links.map((link) => [link, new MultiMap()]));
    const referrers = new Referrers(before, after, known);
    const findings = new Findings(after, this.limits.errors, edit, excuse);
    yield* new ChangeWalk(before, after, indexes, referrers, findings).run(watches, after.root);
    return { root, findings, links: yield* referrers.finish() };
  }

  private treeOptions(budget: Budget, earlier?: Branch) {
    const indexes = new ColumnIndexes(this.columnIndexes, budget, earlier);
    return { schema: this.schema, budget, indexes, implicit: 'config' } as const;
  }

  private accept({ root, findings, links }: Pass): Branch {
    throwIfAny(findings.errors);
    this.linkIndexes.set(root, links);
    return root;
  }
}
