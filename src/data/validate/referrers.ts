import type { Paced } from '../../base/index.js';
import type { DataNode } from '../xpath/data-node.js';
import { locationOf } from '../xpath/location.js';
import { MultiMap } from '../xpath/multi-map.js';
import type { Tree } from '../xpath/plan.js';
import { wayDown } from '../xpath/schema-nodes.js';
import { instancesBelow } from './instances-below.js';
import { STEPS_PER_NODE } from './limits.js';
import type { Link, WatchedRule } from './watched-rule.js';

/** For each link, the locations of the nodes that refer to a term. */
export type LinkIndexes = Map<Link, MultiMap>;

/** Answers "who refers to this?" for the valid tree, and keeps the answers for the changed one. */
export class Referrers {
  private readonly changed: LinkIndexes = new Map();

  constructor(
    private readonly before: Tree | undefined,
    private readonly after: Tree,
    /** Those of `before`; what is missing is added when it is needed. */
    private readonly known: LinkIndexes = new Map(),
  ) {}

  get result(): LinkIndexes {
    return new Map([...this.known, ...this.changed]);
  }

  *indexBefore({ rule }: WatchedRule, link: Link): Paced<MultiMap> {
    const { before } = this;
    const known = this.known.get(link);
    if (known) return known;
    const index = new MultiMap();
    for (const node of before
      ? instancesBelow(before.root, wayDown(undefined, rule.owner), before)
      : []) {
      this.after.budget.grant(STEPS_PER_NODE);
      if (this.after.budget.tick()) yield;
      if (node && before) index.refile(locationOf(node), [], yield* link.termsOf(node, before));
    }
    this.known.set(link, index);
    return index;
  }

  /** Files one instance anew. It may be absent from either tree. */
  *update(watched: WatchedRule, was: DataNode | undefined, is: DataNode | undefined): Paced<void> {
    const node = is ?? was;
    if (!node) return;
    for (const link of watched.links) {
      let index = this.changed.get(link);
      if (!index)
        this.changed.set(link, (index = (yield* this.indexBefore(watched, link)).clone()));
      index.refile(
        locationOf(node),
        was && this.before ? yield* link.termsOf(was, this.before) : [],
        is ? yield* link.termsOf(is, this.after) : [],
      );
    }
  }
}
