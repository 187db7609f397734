import type { Paced } from '../../base/index.js';
import type { DataSchema } from '../../models/yang/index.js';
import { entryKey, listOf } from '../nodes.js';
import { changedKeys } from '../structure/children.js';
import type { ColumnIndexes } from '../xpath/column-indexes.js';
import { branchAt, entriesAt, slotAt, type DataNode } from '../xpath/data-node.js';
import type { Tree } from '../xpath/plan.js';
import { repeats } from '../xpath/schema-nodes.js';
import type { Findings } from './findings.js';
import { STEPS_PER_NODE } from './limits.js';
import type { Pair } from './pair.js';
import type { Referrers } from './referrers.js';
import { Repercussions } from './repercussions.js';
import type { Watch, Watches } from './watches.js';

const FEW_ENTRIES = 2;

/** Work that has not begun yet, to be done in this order. */
type Chores = Paced<unknown>[];

/** Visits what differs between two trees and matters to some rule. With no `before`, all is new. */
export class ChangeWalk {
  private readonly repercussions: Repercussions | undefined;

  constructor(
    private readonly before: Tree | undefined,
    private readonly after: Tree,
    private readonly indexes: ColumnIndexes,
    private readonly referrers: Referrers,
    private readonly findings: Findings,
  ) {
    this.repercussions = before && new Repercussions(before, after, referrers, findings);
  }

  *run({ top, roaming }: Watches, after: DataNode): Paced<void> {
    const before = this.before?.root;
    const sharedDepth = before ? 0 : -1;
    const chores: Chores = [];
    this.visit(top, { parent: undefined, schema: top.schema, before, after, sharedDepth }, chores);
    for (const chore of chores) yield* chore;
    for (const watched of roaming)
      if (this.repercussions) yield* this.repercussions.ofAnyChange(watched);
  }

  /** Does what is quick, and adds to `chores` whatever may need a pause. */
  private visit(watch: Watch, pair: Pair, chores: Chores): void {
    const { before, after } = pair;
    const { findings, repercussions } = this;
    this.after.budget.grant(STEPS_PER_NODE);
    this.after.budget.spend(1);
    const isNew = differ(before, after);
    for (const watched of watch.rules) {
      if (!isNew && watched.rule.kind !== 'shape') continue;
      if (watched.links.length > 0) chores.push(this.referrers.update(watched, before, after));
      if (after && !findings.dismisses(watched, after)) chores.push(findings.check(watched, after));
    }
    if (repercussions && watch.reach <= pair.sharedDepth) {
      for (const trigger of watch.triggers)
        if (isNew || trigger.ordered) chores.push(repercussions.ofChange(trigger, pair));
    }
    const comesIntoUse =
      this.after.schema.isLenient && before?.implicit && after?.implicit === false;
    for (const child of watch.children) {
      if (comesIntoUse && 'type' in child.schema) chores.push(this.checkDefaults(child, after));
      if (!matters(child, pair)) continue;
      const { schema } = child;
      if (!repeats(schema)) {
        const below = this.pairBelow(pair, schema, '');
        if (below.before ?? below.after) this.visit(child, below, chores);
      } else if (!hasFewNewEntries(pair, schema)) chores.push(this.visitEntries(child, pair));
      else for (const entry of this.entryPairs(pair, schema)) this.visit(child, entry, chores);
    }
  }

  /** A lenient device has not checked the defaults of a container that held nothing. */
  private *checkDefaults({ schema, rules }: Watch<DataSchema>, parent: DataNode): Paced<void> {
    if (slotAt(parent, schema) !== undefined) return;
    for (const node of this.after.instances(parent, schema)) {
      for (const watched of rules) {
        if (!this.findings.dismisses(watched, node)) yield* this.findings.check(watched, node);
      }
    }
  }

  private *visitEntries(watch: Watch<DataSchema>, parent: Pair): Paced<void> {
    const { schema } = watch;
    const { before, after } = parent;
    if (before && after && schema.kind === 'list') {
      const [was, is] = [listOf(branchAt(before), schema), listOf(branchAt(after), schema)];
      yield* this.indexes.carryOver(was, is, schema);
    }
    for (const pair of this.entryPairs(parent, schema)) {
      if (this.after.budget.tick()) yield;
      const chores: Chores = [];
      this.visit(watch, pair, chores);
      for (const chore of chores) yield* chore;
    }
  }

  private *entryPairs(parent: Pair, schema: DataSchema): Iterable<Pair> {
    const { before, after, sharedDepth } = parent;
    if (before && after) {
      const defaults =
        schema.kind === 'leaf-list'
          ? schema.defaults.map((value) => entryKey(schema, [value]))
          : [];
      for (const keys of [changedKeys(branchAt(before), branchAt(after), schema), defaults]) {
        for (const key of keys) yield this.pairBelow(parent, schema, key);
      }
      return;
    }
    for (const node of after ? this.after.instances(after, schema) : []) {
      yield { parent, schema, before: undefined, after: node, sharedDepth };
    }
    for (const node of (before && this.before?.instances(before, schema)) ?? []) {
      yield { parent, schema, before: node, after: undefined, sharedDepth };
    }
  }

  private pairBelow(parent: Pair, schema: DataSchema, key: string): Pair {
    const before = parent.before && this.before?.child(parent.before, schema, key);
    const after = parent.after && this.after.child(parent.after, schema, key);
    return {
      parent,
      schema,
      before,
      after,
      sharedDepth: parent.sharedDepth + (before && after ? 1 : 0),
    };
  }
}

/** Whether the node came, went, took another value, or turned from a default into a stored one. */
function differ(before: DataNode | undefined, after: DataNode | undefined): boolean {
  if (!before || !after) return before !== after;
  return (
    before.implicit !== after.implicit ||
    (typeof after.content === 'string' && before.content !== after.content)
  );
}

function matters(watch: Watch<DataSchema>, { before, after, sharedDepth }: Pair): boolean {
  if (before && after) return slotAt(before, watch.schema) !== slotAt(after, watch.schema);
  return watch.reach <= sharedDepth || (after ? watch.hasRules : watch.hasLinks);
}

function hasFewNewEntries({ before, after }: Pair, schema: DataSchema): boolean {
  return !before && (entriesAt(after, schema)?.size ?? 0) <= FEW_ENTRIES;
}
