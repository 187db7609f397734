// The indexes that validation would otherwise build during the first commit that needs them.
import type { Paced } from '../../base/index.js';
import type { DataSchema } from '../../models/yang/index.js';
import type { AccessibleTree } from '../xpath/accessible-tree.js';
import type { DataNode } from '../xpath/data-node.js';
import { locationBelow } from '../xpath/location.js';
import { MultiMapBuilder } from '../xpath/multi-map.js';
import type { Tree } from '../xpath/plan.js';
import { repeats } from '../xpath/schema-nodes.js';
import { STEPS_PER_NODE } from './limits.js';
import type { LinkIndexes } from './referrers.js';
import type { Watch, Watches } from './watches.js';

/** A list whose entries are still to be visited. */
interface Pending {
  readonly watch: Watch<DataSchema>;
  readonly parent: DataNode;
  readonly above: string;
}

/** The index of every link, from one walk over the tree. */
export function* indexLinks({ top, links }: Watches, tree: Tree): Paced<LinkIndexes> {
  const builders = new Map(links.map((link) => [link, new MultiMapBuilder()]));
  const { budget } = tree;
  const lists: Pending[] = [];
  const visit = ({ rules, children }: Watch, node: DataNode, location: string): void => {
    budget.grant(STEPS_PER_NODE);
    for (const watched of rules) {
      for (const link of watched.links)
        builders.get(link)?.file(location, budget.withoutPause(link.termsOf(node, tree)));
    }
    for (const watch of children) {
      if (!watch.hasLinks) continue;
      if (repeats(watch.schema)) lists.push({ watch, parent: node, above: location });
      else {
        const child = tree.child(node, watch.schema);
        if (child) visit(watch, child, locationBelow(location, child));
      }
    }
  };
  visit(top, tree.root, '');
  function* visitLists(): Paced<void> {
    for (const { watch, parent, above } of lists.splice(0)) {
      for (const entry of tree.instances(parent, watch.schema)) {
        visit(watch, entry, locationBelow(above, entry));
        if (budget.tick()) yield;
        if (lists.length > 0) yield* visitLists();
      }
    }
  }
  yield* visitLists();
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
