// A three-way merge that also respects what the edits named but did not change.
import type { Paced } from '../../base/index.js';
import type { BranchSchema, DataSchema } from '../../models/yang/index.js';
import type { Path } from '../path.js';
import { areSameAnnotations, changedTargets } from '../structure/annotations.js';
import { BranchBuilder, emptyBranch } from '../structure/branch-builder.js';
import {
  changedKeys,
  childOf,
  isRepeated,
  isSameSlot,
  keysIn,
  stepTo,
} from '../structure/children.js';
import { casesIn, displacedCases } from '../structure/choices.js';
import { concealInactive, isInactive, revealInactive } from '../structure/inactive.js';
import { Pace } from '../structure/pace.js';
import type { Branch } from '../tree.js';
import { type Claim, type Claims, claimsOf, isExclusive, type Versions } from './claims.js';
import { type BranchEdit, isBranchEdit } from './edit-node.js';
import { firstChange, type Instance, judge, judgeChanges } from './judge.js';
import { rebaseOrder } from './rebase-order.js';
import { conflictAt } from './refusals.js';

export type Resolution = 'revert-on-conflict' | 'prefer-candidate' | 'prefer-running';

export interface RebaseRules {
  /** The default is `revert-on-conflict`. */
  readonly resolution?: Resolution;
  /** A node that the edits named conflicts only if the two sides changed it in different ways. */
  readonly changesOnly?: boolean;
  /** What a conflict's message tells the user to do. */
  readonly remedy?: string;
}

function whatTheyDid({ base, theirs }: Versions<Instance>): string {
  if (theirs.child === undefined) return 'was deleted by another commit';
  return `was ${base.child === undefined ? 'created' : 'changed'} by another commit`;
}

class Rebaser {
  private readonly pace = new Pace();

  constructor(private readonly rules: RebaseRules) {}

  /** Throws, or says whether the draft's version wins. */
  readonly settle = (path: Path, what: string): boolean => {
    const { resolution = 'revert-on-conflict', remedy } = this.rules;
    if (resolution === 'revert-on-conflict') throw conflictAt(path, what, remedy);
    return resolution === 'prefer-candidate';
  };

  *branch(versions: Versions, edits: readonly BranchEdit[], path: Path): Paced<Branch> {
    const { base, mine, theirs } = versions;
    if (base === theirs) return mine;
    const builder = new BranchBuilder(theirs);
    const claims = yield* claimsOf(edits, this.pace);
    for (const schema of base.schema.children) {
      if (isSameSlot(base, theirs, schema)) builder.copy(schema, mine);
      else yield* this.slot(builder, versions, schema, claims.get(schema) ?? new Map(), path);
    }
    this.settleChoices(builder, versions, path);
    this.settleAnnotations(builder, versions, path);
    return builder.finish();
  }

  private *slot(
    builder: BranchBuilder,
    parents: Versions,
    schema: DataSchema,
    claims: Claims,
    above: Path,
  ): Paced<void> {
    const { base, mine, theirs } = parents;
    const unnamed = Array.from(changedKeys(base, mine, schema)).filter((key) => !claims.has(key));
    for (const key of [...claims.keys(), ...unnamed]) {
      const of = (parent: Branch): Instance => ({
        child: childOf(parent, schema, key),
        inactive: isInactive(parent, schema, key),
      });
      const versions = { base: of(base), mine: of(mine), theirs: of(theirs) };
      const { child, inactive } = yield* this.node(schema, versions, claims.get(key), above);
      builder.put(schema, key, child, inactive);
      if (this.pace.isDue()) yield;
    }
    if (!isRepeated(schema) || !schema.userOrdered) return;
    const settle = (key: string, what: string): boolean =>
      this.settle([...above, stepTo(schema, childOf(mine, schema, key))], what);
    yield* rebaseOrder(builder, schema, parents, claims, { settle, pace: this.pace });
  }

  private *node(
    schema: DataSchema,
    versions: Versions<Instance>,
    claim: Claim | undefined,
    above: Path,
  ): Paced<Instance> {
    const { base, mine, theirs } = versions;
    const verdict = (this.rules.changesOnly ? judgeChanges : judge)(schema, versions, claim);
    if (verdict === 'mine' || verdict === 'theirs') return versions[verdict];
    const path = [...above, stepTo(schema, mine.child ?? theirs.child ?? base.child)];
    if (verdict === 'conflict') return this.settle(path, whatTheyDid(versions)) ? mine : theirs;
    const of = ({ child }: Instance) => (child ?? emptyBranch(schema as BranchSchema)) as Branch;
    const branches = { base: of(base), mine: of(mine), theirs: of(theirs) };
    const child = yield* this.branch(branches, claim?.filter(isBranchEdit) ?? [], path);
    const hasMyMark = mine.child !== undefined && mine.inactive !== base.inactive;
    return { child, inactive: (hasMyMark ? mine : theirs).inactive };
  }

  private settleAnnotations(builder: BranchBuilder, versions: Versions, path: Path): void {
    for (const target of changedTargets(versions.base, versions.mine)) {
      const [base, mine, theirs] = [versions.base, versions.mine, versions.theirs].map((branch) =>
        branch.annotations?.get(target),
      );
      const agrees = areSameAnnotations(base, theirs) || areSameAnnotations(mine, theirs);
      if (agrees || this.settle(path, 'had annotations changed by another commit')) {
        builder.annotate(target, mine);
      }
    }
  }

  /** Each side may have filled a different case of one choice. */
  private settleChoices(builder: BranchBuilder, { mine, theirs }: Versions, above: Path): void {
    for (const { choice, nodes } of displacedCases(builder, mine)) {
      if (casesIn(builder, choice).length < 2) continue;
      const schema = nodes.find((node) => mine.slots[node.slot] !== undefined);
      const what = `is in choice ${choice.name}, whose other case was set by another commit`;
      const winner = this.settle(schema ? [...above, { schema }] : above, what) ? mine : theirs;
      const kept = casesIn(winner, choice);
      const lost = choice.cases
        .filter((each) => !kept.includes(each))
        .flatMap((each) => each.nodes);
      for (const node of lost) {
        for (const key of Array.from(keysIn(builder, node))) {
          if (!isInactive(builder, node, key)) builder.put(node, key, undefined);
        }
      }
    }
  }
}

/** The changes from `base` to `mine`, made to `theirs`. `edits` are what led to `mine`. */
export function* rebase(
  trees: Versions,
  edits: readonly BranchEdit[],
  rules: RebaseRules,
): Paced<Branch> {
  const rebaser = new Rebaser(rules);
  if (isExclusive(edits)) {
    if (rules.changesOnly && !firstChange(trees.mine, trees.theirs)) return trees.theirs;
    const path = firstChange(trees.base, trees.theirs);
    return !path || rebaser.settle(path, 'was changed by another commit')
      ? trees.mine
      : trees.theirs;
  }
  const { base, mine, theirs } = trees;
  const revealed = {
    base: revealInactive(base),
    mine: revealInactive(mine),
    theirs: revealInactive(theirs),
  };
  return concealInactive(yield* rebaser.branch(revealed, edits, []));
}
