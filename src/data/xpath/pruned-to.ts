import type { Paced } from '../../base/index.js';
import { keysOf, pruned } from '../nodes.js';
import { SortedCollection, type Entry } from '../structure/sorted-collection.js';
import type { Branch, Collection, Slot } from '../tree.js';
import { branchAt, isText, keyOf, lineageOf, type DataNode } from './data-node.js';
import type { NodeSet, Tree } from './plan.js';
import { repeats } from './schema-nodes.js';

/** A node of the result. Without `slots` it is taken whole. */
interface Kept {
  readonly node: DataNode;
  readonly slots: (Slot | undefined)[] | undefined;
}

/** The tree with only `nodes`, all that is below them, their ancestors and the ancestors' keys. */
export function* prunedTo(nodes: NodeSet, tree: Tree): Paced<Branch> {
  const root = branchAt(tree.root);
  if (nodes[0] && !nodes[0].parent) return root;
  const slots: (Slot | undefined)[] = [];
  // The nodes come in document order, so only the ancestors of the last one can still grow.
  const open: Kept[] = [];
  for (const node of nodes) {
    tree.budget.grant(1);
    if (tree.budget.tick()) yield;
    const lineage = lineageOf(node).filter((step) => !isText(step));
    let parent: Kept['slots'] = slots;
    for (const [depth, step] of lineage.entries()) {
      if (!parent) break;
      let kept = open[depth];
      if (!kept || tree.order.compare(kept.node, step) !== 0) {
        open.length = depth;
        open.push((kept = keep(step, parent, depth === lineage.length - 1)));
      }
      parent = kept.slots;
    }
  }
  return pruned(root, slots);
}

function keep(node: DataNode, siblings: (Slot | undefined)[], isWhole: boolean): Kept {
  const { schema } = node;
  const slots = isWhole ? undefined : keysOf(branchAt(node));
  const content = slots ? pruned(branchAt(node), slots) : node.content;
  if (repeats(schema)) {
    const entries =
      (siblings[schema.slot] as SortedCollection | undefined) ?? SortedCollection.of(schema);
    entries.set(entries.freeKey(keyOf(node) ?? ''), content as Entry);
    siblings[schema.slot] = entries as Collection<Entry> as Slot;
  } else if ('slot' in schema) siblings[schema.slot] = content;
  return { node, slots };
}
