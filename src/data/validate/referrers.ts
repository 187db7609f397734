import type { Paced } from '../../base/index.js';
import type { DataNode } from '../xpath/data-node.js';
import { locationOf } from '../xpath/location.js';
import { MultiMap, MultiMapBuilder } from '../xpath/multi-map.js';
import type { Tree } from '../xpath/plan.js';
import { wayDown } from '../xpath/schema-nodes.js';
import { instancesBelow } from './instances-below.js';
import { STEPS_PER_NODE } from './limits.js';
import type { Link, WatchedRule } from './watched-rule.js';

/** For each link, the locations of the nodes that refer to a term. */
export type LinkIndexes = Map<Link, MultiMap>;

/** Answers "who refers to this?" for the valid tree, and keeps the answers for the changed one. */
export class Referrers {
  /** An index that was empty, as before a bulk load, is made at the end from all its items. */
  private readonly changed = new Map<Link, MultiMap | MultiMapBuilder>();

  constructor(
    private readonly before: Tree | undefined,
    private readonly after: Tree,
    /** Those of `before`; what is missing is added when it is needed. */
    private readonly known: LinkIndexes = new Map(),
  ) {}

  /** The indexes of the changed tree. */
  *finish(): Paced<LinkIndexes> {
    const indexes = new Map(this.known);
    for (const [link, index] of this.changed)
      indexes.set(link, index instanceof MultiMap ? index : yield* index.finish());
    return indexes;
  }

  *indexBefore({ rule }: WatchedRule, link: Link): Paced<MultiMap> {
    const { before } = this;
    const known = this.known.get(link);
    if (known) return known;
    const builder = new MultiMapBuilder();
    for (const node of before
      ? instancesBelow(before.root, wayDown(undefined, rule.owner), before)
      : []) {
      this.after.budget.grant(STEPS_PER_NODE);
      if (this.after.budget.tick()) yield;
      if (node && before) builder.file(locationOf(node), yield* link.termsOf(node, before));
    }
    const index = yield* builder.finish();
    this.known.set(link, index);
    return index;
  }

  /** Files one instance anew. It may be absent from either tree. */
  *update(watched: WatchedRule, was: DataNode | undefined, is: DataNode | undefined): Paced<void> {
    const node = is ?? was;
    if (!node) return;
    const location = locationOf(node);
    for (const link of watched.links) {
      const index = this.changed.get(link) ?? (yield* this.startChanging(watched, link));
      const terms = is ? yield* link.termsOf(is, this.after) : [];
      if (index instanceof MultiMapBuilder) index.file(location, terms);
      else {
        const old = was && this.before ? yield* link.termsOf(was, this.before) : [];
        index.refile(location, old, terms);
      }
    }
  }

  private *startChanging(watched: WatchedRule, link: Link): Paced<MultiMap | MultiMapBuilder> {
    const before = yield* this.indexBefore(watched, link);
    const index = before.isEmpty ? new MultiMapBuilder() : before.clone();
    this.changed.set(link, index);
    return index;
  }
}
