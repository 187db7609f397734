import { memo, type Paced } from '../../base/index.js';
import { diff } from '../diff.js';
import { columnValues } from '../xpath/column-values.js';
import { branchAt, type DataNode } from '../xpath/data-node.js';
import { locationOf, locationOfPath, nodeLocatedAt } from '../xpath/location.js';
import { combinations } from '../xpath/look-up.js';
import { termOf } from '../xpath/multi-map.js';
import { contextAt, evaluate, type Plan, type Tree } from '../xpath/plan.js';
import { wayDown } from '../xpath/schema-nodes.js';
import type { Findings } from './findings.js';
import { instancesBelow } from './instances-below.js';
import { STEPS_PER_NODE } from './limits.js';
import { pairAbove, type Pair } from './pair.js';
import type { Referrers } from './referrers.js';
import { NOT_STORED, type Link, type Trigger, type WatchedRule } from './watched-rule.js';

/** Checks again the nodes that did not change themselves, but whose rules read what did. */
export class Repercussions {
  private readonly swept = new Map<WatchedRule, Set<string>>();
  private readonly revisited = new Map<WatchedRule, Set<string>>();
  private readonly asked = new Map<Link, Set<string>>();

  constructor(
    private readonly before: Tree,
    private readonly after: Tree,
    private readonly referrers: Referrers,
    private readonly findings: Findings,
  ) {}

  *ofChange(trigger: Trigger, changed: Pair): Paced<void> {
    const { watched, link } = trigger;
    const scope = pairAbove(changed, trigger.scope);
    // All of a scope that came or went is visited anyway.
    if (!scope?.before || !scope.after) return;
    if (trigger.gate && !(yield* this.hasFlipped(trigger.gate))) return;
    if (!link) return yield* this.sweep(watched, scope.before, scope.after);
    if (link === 'key') return yield* this.revisitByKey(trigger, changed);
    const index = yield* this.referrers.indexBefore(watched, link);
    if (index.isEmpty) return;
    const within = locationOf(scope.after);
    for (const term of this.termsAt(trigger, changed)) {
      if (!isFirst(this.asked, link, termOf([term, within]))) continue;
      for (const location of index.itemsUnder(term, within)) {
        const passed = yield* this.revisit(watched, location);
        // A lenient device passes a default without looking it up.
        if (passed?.implicit && this.after.schema.isLenient) continue;
        const speaksForAll = passed && watched.rule.valuesLookedUp === trigger.pins.length;
        if (speaksForAll && termOf(yield* link.termsOf(passed, this.after)) === term) break;
      }
    }
  }

  /** For a rule whose reads the schema does not tell. */
  *ofAnyChange(watched: WatchedRule): Paced<void> {
    const { before, after } = this;
    if (watched.readsAnything) return yield* this.sweep(watched, before.root, after.root);
    const index =
      watched.instanceLink && (yield* this.referrers.indexBefore(watched, watched.instanceLink));
    if (!index || index.isEmpty) return;
    for (const location of index.itemsUnder(NOT_STORED)) yield* this.revisit(watched, location);
    for (const { kind, path } of diff(branchAt(before.root), branchAt(after.root))) {
      if (this.tick()) yield;
      if (kind !== 'delete') continue;
      for (const location of index.itemsUnderTermsFrom(locationOfPath(path)))
        yield* this.revisit(watched, location);
    }
  }

  private *revisitByKey(trigger: Trigger, changed: Pair): Paced<void> {
    // A target that is new can only mend a leafref.
    if (!changed.before) return;
    const way = wayDown(undefined, trigger.watched.rule.owner);
    for (const key of this.termsAt(trigger, changed)) {
      yield* this.revisit(
        trigger.watched,
        locationOfPath(way.map((schema) => ({ schema, keys: [key] }))),
      );
    }
  }

  private *hasFlipped(gate: Plan): Paced<boolean> {
    const valueIn = (tree: Tree) => evaluate(gate, contextAt(tree, tree.root));
    return (yield* valueIn(this.before)) !== (yield* valueIn(this.after));
  }

  /** What an instance must look up for this change to concern it. */
  private termsAt({ pins }: Trigger, changed: Pair): string[] {
    return (['before', 'after'] as const).flatMap((side) => {
      const choices = pins.map(({ anchor, binding }) => {
        const node = pairAbove(changed, anchor)?.[side];
        return node ? columnValues(node.content, wayDown(anchor, binding.column)) : [];
      });
      return combinations(choices, this.after.budget).map(termOf);
    });
  }

  /** Gives the node if it is still there and the rule holds at it. */
  private *revisit(watched: WatchedRule, location: string): Paced<DataNode | undefined> {
    if (this.after.budget.tick()) yield;
    if (!isFirst(this.revisited, watched, location)) return undefined;
    const node = nodeLocatedAt(location, this.after);
    yield* this.referrers.update(watched, nodeLocatedAt(location, this.before), node);
    return node && (yield* this.holds(watched, node)) ? node : undefined;
  }

  /** Checks every instance in a scope. */
  private *sweep(watched: WatchedRule, was: DataNode, is: DataNode): Paced<void> {
    if (!isFirst(this.swept, watched, locationOf(is))) return;
    const { rule, links } = watched;
    const way = wayDown(is.schema, rule.owner);
    for (const node of links.length > 0 ? instancesBelow(was, way, this.before) : []) {
      if (this.tick()) yield;
      yield* this.referrers.update(watched, node, undefined);
    }
    for (const node of instancesBelow(is, way, this.after)) {
      if (this.tick()) yield;
      if (!node) continue;
      if (links.length > 0) yield* this.referrers.update(watched, undefined, node);
      yield* this.holds(watched, node);
    }
  }

  private *holds(watched: WatchedRule, node: DataNode): Paced<boolean> {
    return this.findings.dismisses(watched, node) || (yield* this.findings.check(watched, node));
  }

  private tick(): boolean {
    this.after.budget.grant(STEPS_PER_NODE);
    return this.after.budget.tick();
  }
}

function isFirst<Key>(seen: Map<Key, Set<string>>, key: Key, item: string): boolean {
  const items = memo(seen, key, () => new Set<string>());
  return items.size < items.add(item).size;
}
