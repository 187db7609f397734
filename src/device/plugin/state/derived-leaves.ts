import { branchOf, containerOf, listOf, pruned } from '../../../data/nodes.js';
import { MappedList } from '../../../data/overlay/mapped-list.js';
import { isVoid } from '../../../data/structure/inactive.js';
import type { Branch } from '../../../data/tree.js';
import type { ContainerSchema, LeafSchema } from '../../../models/yang/schema.js';
import type { DerivedLeaf } from '../api.js';
import type { HostedPlugin } from '../hosted-plugin.js';
import { requireSynchronous } from '../sandbox.js';
import type { BranchNode } from '../views/changed-nodes.js';
import type { ConfigView } from '../views/config-view.js';
import type { NodeView } from '../views/node-view.js';
import { canonicalValue } from '../views/typed-value.js';
import { EVERYTHING, type Wanted } from './wanted.js';

/** The derived leaves of a node, and the ways to those further down. */
interface Plan {
  readonly leaves: { readonly schema: LeafSchema; readonly compute: DerivedLeaf }[];
  readonly below: Map<BranchNode, Plan>;
}

/** Adds one plug-in's derived leaves to a tree. Those of list entries wait until these are read. */
export class DerivedLeaves {
  private readonly plan: Plan = { leaves: [], below: new Map() };

  constructor(private readonly plugin: HostedPlugin) {
    for (const { route, value } of plugin.declared.derive) {
      let plan = this.plan;
      for (const step of route.through) {
        const next = plan.below.get(step) ?? { leaves: [], below: new Map() };
        plan.below.set(step, next);
        plan = next;
      }
      plan.leaves.push({ schema: route.target, compute: value });
    }
  }

  /** `tree` is `running`, with perhaps some state in it already. */
  async addTo(tree: Branch, running: Branch, wanted: Wanted): Promise<Branch> {
    const { plan, plugin } = this;
    const tops = [...plan.below.keys(), ...plan.leaves.map((leaf) => leaf.schema)];
    if (!tops.some((node) => wanted(node))) return tree;
    await plugin.follow(running);
    const config = plugin.snapshots.viewOf(running);
    const top = tree === running ? config : plugin.snapshots.viewOf(tree);
    return this.derive(top, plan, config, wanted);
  }

  private derive(node: NodeView, plan: Plan, config: ConfigView, wanted: Wanted): Branch {
    const { branch } = node;
    const slots = branch.slots.slice();
    for (const { schema, compute } of plan.leaves) {
      const value = this.evaluate(schema, compute, node, config);
      if (value !== undefined) slots[schema.slot] = value;
    }
    for (const [schema, inner] of plan.below) {
      if (schema.kind === 'container') {
        const container = containerOf(branch, schema) ?? implied(schema);
        if (!container || !wanted(schema)) continue;
        const derived = this.derive(node.below(container), inner, config, wanted);
        slots[schema.slot] = isVoid(derived) ? undefined : derived;
        continue;
      }
      const list = listOf(branch, schema);
      const map = (entry: Branch) => this.derive(node.below(entry), inner, config, EVERYTHING);
      if (list) slots[schema.slot] = new MappedList(list, map, slotsFilledBy(inner));
    }
    return pruned(branch, slots);
  }

  private evaluate(
    leaf: LeafSchema,
    compute: DerivedLeaf,
    parent: NodeView,
    config: ConfigView,
  ): string | undefined {
    try {
      const value = requireSynchronous(compute(parent, config));
      if (value === undefined) return undefined;
      return canonicalValue(leaf, value, this.plugin.snapshots.scope.schema);
    } catch (thrown) {
      this.plugin.sandbox.report(`deriving ${leaf.name}`, thrown);
      return undefined;
    }
  }
}

function implied(schema: ContainerSchema): Branch | undefined {
  return schema.presence ? undefined : branchOf(schema, []);
}

function slotsFilledBy({ leaves, below }: Plan): number[] {
  return [...leaves.map((leaf) => leaf.schema), ...below.keys()].map((schema) => schema.slot);
}
