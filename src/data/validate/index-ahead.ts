// The indexes that validation would otherwise build during the first commit that needs them.
import type { Paced } from '../../base/index.js';
import type { AccessibleTree } from '../xpath/accessible-tree.js';
import type { DataNode } from '../xpath/data-node.js';
import { locationBelow } from '../xpath/location.js';
import { MultiMapBuilder } from '../xpath/multi-map.js';
import type { Tree } from '../xpath/plan.js';
import { STEPS_PER_NODE } from './limits.js';
import type { LinkIndexes } from './referrers.js';
import type { Watch, Watches } from './watches.js';

/** The index of every link, from one walk over the tree. */
export function* indexLinks({ top, links }: Watches, tree: Tree): Paced<LinkIndexes> {
  const builders = new Map(links.map((link) => [link, new MultiMapBuilder()]));
  function* visit({ rules, children }: Watch, node: DataNode, location: string): Paced<void> {
    tree.budget.grant(STEPS_PER_NODE);
    if (tree.budget.tick()) yield;
    for (const watched of rules) {
      for (const link of watched.links)
        builders.get(link)?.file(location, yield* link.termsOf(node, tree));
    }
    for (const child of children) {
      if (!child.hasLinks) continue;
      for (const below of tree.instances(node, child.schema))
        yield* visit(child, below, locationBelow(location, below));
    }
  }
  yield* visit(top, tree.root, '');
  const indexes: LinkIndexes = new Map();
  for (const [link, builder] of builders) indexes.set(link, yield* builder.finish());
  return indexes;
}

/**
 * Builds the indexes of columns that rules look entries up by, by running the rules on the first
 * entry of each list. Their verdicts do not matter.
 */
export function* indexColumns(
  { rules, children }: Watch,
  node: DataNode,
  tree: AccessibleTree,
): Paced<void> {
  for (const { rule } of rules) yield* rule.check(node, tree);
  for (const child of children) {
    const [first] = child.hasRules ? tree.instances(node, child.schema) : [];
    if (first) yield* indexColumns(child, first, tree);
  }
}
