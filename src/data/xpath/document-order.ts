import type { Paced } from '../../base/index.js';
import type { DataSchema } from '../../models/yang/index.js';
import type { Budget } from './budget.js';
import { dataNode, entriesAt, keyOf, type DataNode } from './data-node.js';
import { repeats } from './schema-nodes.js';

/** Puts nodes in document order and drops repeats. */
export class DocumentOrder {
  private readonly positions = new WeakMap<object, ReadonlyMap<string | undefined, number>>();

  constructor(private readonly budget: Budget) {}

  /** A merge of the runs that are in order already, since most node-sets are one such run. */
  *sort(nodes: readonly DataNode[]): Paced<readonly DataNode[]> {
    if (nodes.length < 2) return nodes;
    let runs = yield* this.runsIn(nodes);
    while (runs.length > 1) {
      const merged = [];
      for (let index = 0; index < runs.length; index += 2) {
        merged.push(yield* this.merge(runs[index] ?? [], runs[index + 1] ?? []));
      }
      runs = merged;
    }
    return runs[0] ?? [];
  }

  compare(a: DataNode, b: DataNode): number {
    const deeper = depthOf(a) - depthOf(b);
    return this.compareLevel(above(a, deeper), above(b, -deeper)) || deeper;
  }

  private *runsIn(nodes: readonly DataNode[]): Paced<DataNode[][]> {
    const runs: DataNode[][] = [];
    let run: DataNode[] = [];
    for (const node of nodes) {
      if (this.budget.tick()) yield;
      const last = run.at(-1);
      const order = last ? this.compare(last, node) : 1;
      if (order > 0) runs.push((run = []));
      if (order !== 0) run.push(node);
    }
    return runs;
  }

  private *merge(left: readonly DataNode[], right: readonly DataNode[]): Paced<DataNode[]> {
    const merged = [];
    let [l, r] = [0, 0];
    for (let a, b; (a = left[l]) && (b = right[r]);) {
      if (this.budget.tick()) yield;
      const order = this.compare(a, b);
      merged.push(order <= 0 ? a : b);
      if (order <= 0) l++;
      if (order >= 0) r++;
    }
    return merged.concat(left.slice(l), right.slice(r));
  }

  private compareLevel(a: DataNode, b: DataNode): number {
    if (a === b || !a.parent || !b.parent) return 0;
    return (
      this.compareLevel(a.parent, b.parent) || slotOf(a) - slotOf(b) || this.compareEntries(a, b)
    );
  }

  private compareEntries(a: DataNode, b: DataNode): number {
    const { schema, parent } = a;
    if (!parent || !repeats(schema) || parent.schema === schema) return 0;
    if (a.position !== undefined && b.position !== undefined) return a.position - b.position;
    const [first = '', second = ''] = [keyOf(a), keyOf(b)];
    if (first === second) return 0;
    if (!schema.userOrdered) return first < second ? -1 : 1;
    const positions = this.positionsIn(parent, schema);
    return (positions.get(first) ?? 0) - (positions.get(second) ?? 0);
  }

  private positionsIn(parent: DataNode, schema: DataSchema) {
    const entries = entriesAt(parent, schema);
    const known = entries && this.positions.get(entries);
    if (known) return known;
    const contents = entries?.values() ?? (schema.kind === 'leaf-list' ? schema.defaults : []);
    const positions = new Map<string | undefined, number>();
    for (const entry of contents)
      positions.set(keyOf(dataNode(parent, schema, entry)), positions.size);
    this.budget.spend(positions.size);
    if (entries) this.positions.set(entries, positions);
    return positions;
  }
}

function slotOf({ schema }: DataNode): number {
  return 'slot' in schema ? schema.slot : -1;
}

function depthOf(node: DataNode): number {
  return node.parent ? depthOf(node.parent) + 1 : 0;
}

function above(node: DataNode, levels: number): DataNode {
  return levels > 0 && node.parent ? above(node.parent, levels - 1) : node;
}
