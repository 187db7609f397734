import type { Paced } from '../../base/index.js';
import type { DataNode } from './data-node.js';
import type { NodeSet, Tree } from './plan.js';

const UNTIDY_NODES = 10_000;

/** Nodes on their way to a node-set. Repeats are dropped as it grows, to bound its memory. */
export class Gathering {
  nodes: DataNode[] = [];
  private tidySize = 0;

  constructor(private readonly tree: Tree) {}

  *tidy(): Paced<void> {
    if (this.nodes.length < 2 * this.tidySize + UNTIDY_NODES) return;
    this.nodes = [...(yield* this.finish())];
    this.tidySize = this.nodes.length;
  }

  finish(): Paced<NodeSet> {
    return this.tree.order.sort(this.nodes);
  }
}
