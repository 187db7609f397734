import { branchFromJson } from '../../../codec/index.js';
import {
  branchOf,
  isVoid,
  listOf,
  MappedList,
  overlay,
  pruned,
  type Branch,
  type Slot,
} from '../../../data/index.js';
import type { ContainerSchema, DataSchema } from '../../../models/yang/index.js';
import type { Config, DataNode, DerivedNode, JsonObject, Value } from '../api.js';
import type { HostedPlugin } from '../hosted-plugin.js';
import { requireSynchronous } from '../plugin-watchdog.js';
import type { BranchNode } from '../views/changed-nodes.js';
import type { ConfigView } from '../views/config-view.js';
import type { NodeView } from '../views/node-view.js';
import { canonicalValue } from '../views/typed-value.js';
import type { Wanted } from './wanted.js';

/** What is derived for a node, and the ways to what is derived further down. */
class Plan {
  readonly children: { readonly schema: DataSchema; readonly compute: DerivedNode }[] = [];
  /** Gives any of a list entry's state at once. */
  content: ((entry: DataNode, config: Config) => JsonObject | undefined) | undefined;
  readonly below = new Map<BranchNode, Plan>();

  at(steps: readonly BranchNode[]): Plan {
    return steps.reduce<Plan>((plan, step) => {
      const next = plan.below.get(step) ?? new Plan();
      plan.below.set(step, next);
      return next;
    }, this);
  }
}

/** Adds what a plug-in computes to a tree. What is in a list entry waits until that is read. */
export class DerivedNodes {
  private readonly plan = new Plan();

  constructor(private readonly plugin: HostedPlugin) {}

  addChild(through: readonly BranchNode[], schema: DataSchema, compute: DerivedNode): void {
    this.plan.at(through).children.push({ schema, compute });
  }

  addContent(steps: readonly BranchNode[], content: Plan['content']): void {
    this.plan.at(steps).content = content;
  }

  /** `tree` is `running`, with perhaps some state in it already. */
  async addTo(tree: Branch, running: Branch, wanted: Wanted): Promise<Branch> {
    const { plan, plugin } = this;
    const tops = [...plan.below.keys(), ...plan.children.map(({ schema }) => schema)];
    if (!tops.some((node) => wanted(node))) return tree;
    await plugin.follow(running);
    const config = plugin.snapshots.viewOf(running);
    const top = tree === running ? config : plugin.snapshots.viewOf(tree);
    return this.derive(top, plan, config, wanted);
  }

  /** Inside a list everything is wanted, so `wanted` is absent. */
  private derive(node: NodeView, plan: Plan, config: ConfigView, wanted?: Wanted): Branch {
    const { branch } = node;
    const slots = branch.slots.slice();
    for (const { schema, compute } of plan.children) {
      const slot = this.evaluate(schema, compute, node, config);
      if (slot !== undefined) slots[schema.slot] = slot;
    }
    for (const [schema, inner] of plan.below) {
      if (schema.kind === 'container') {
        const container = (slots[schema.slot] as Branch | undefined) ?? implied(schema);
        if (!container || wanted?.(schema) === false) continue;
        const derived = this.derive(node.below(container), inner, config, wanted);
        slots[schema.slot] = isVoid(derived) ? undefined : derived;
        continue;
      }
      const list = listOf(branch, schema);
      const map = (entry: Branch) => this.derive(node.below(entry), inner, config);
      if (list) slots[schema.slot] = new MappedList(list, map, slotsFilledBy(inner, schema));
    }
    const derived = pruned(branch, slots);
    const content = plan.content && this.contentOf(node, plan, config);
    return content ? overlay(derived, content) : derived;
  }

  private evaluate(
    schema: DataSchema,
    compute: DerivedNode,
    parent: NodeView,
    config: ConfigView,
  ): Slot | undefined {
    const models = this.plugin.snapshots.scope.schema;
    try {
      const json = requireSynchronous(compute(parent, config));
      if (json === undefined) return undefined;
      return schema.kind === 'leaf'
        ? canonicalValue(schema, json as Value, models)
        : this.like(parent, { [`${schema.module.name}:${schema.name}`]: json }).slots[schema.slot];
    } catch (thrown) {
      this.plugin.watchdog.report(`deriving ${schema.name}`, thrown);
      return undefined;
    }
  }

  private contentOf(entry: NodeView, plan: Plan, config: ConfigView): Branch | undefined {
    try {
      const json = requireSynchronous(plan.content?.(entry, config));
      return json && this.like(entry, json);
    } catch (thrown) {
      const { schema } = entry.branch;
      const name = 'name' in schema ? schema.name : '';
      this.plugin.watchdog.report(`supplying the state of ${name}`, thrown);
      return undefined;
    }
  }

  /** A node of the same schema and keys as `node`, with this content. */
  private like({ branch: { schema, slots } }: NodeView, json: JsonObject): Branch {
    const leaves = schema.kind === 'list' ? schema.keys : [];
    const keys = leaves.map(({ name, slot }) => [name, slots[slot] as string] as const);
    const models = this.plugin.snapshots.scope.schema;
    return branchFromJson(schema, { ...json, ...Object.fromEntries(keys) }, models);
  }
}

function implied(schema: ContainerSchema): Branch | undefined {
  return schema.presence ? undefined : branchOf(schema, []);
}

function slotsFilledBy({ children, below, content }: Plan, list: BranchNode): number[] {
  const filled = content
    ? list.children.filter((child) => child.kind !== 'leaf' || !child.isKey)
    : [...children.map(({ schema }) => schema), ...below.keys()];
  return filled.map(({ slot }) => slot);
}
