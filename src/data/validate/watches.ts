import { memo } from '../../base/index.js';
import type {
  BranchSchema,
  ContainerSchema,
  DataSchema,
  ListSchema,
  Schema,
} from '../../models/yang/index.js';
import { mayBeImplicit } from '../defaults/in-use.js';
import { childrenOf, wayDown, type NodeSchema } from '../xpath/schema-nodes.js';
import { mustRule, whenRule } from './condition-rules.js';
import { isInEntry } from './in-use.js';
import { ReadSet } from './read-set.js';
import { referenceRules } from './reference-rule.js';
import type { Rule } from './rule.js';
import { shapeRules } from './shape-rules.js';
import { uniqueRule } from './unique-rule.js';
import { isWithin, WatchedRule, type Link, type Trigger } from './watched-rule.js';

/** A schema node that has rules or that rules read, at it or below. No other is ever visited. */
export interface Watch<Of extends NodeSchema = NodeSchema> {
  readonly schema: Of;
  readonly rules: readonly WatchedRule[];
  readonly triggers: readonly Trigger[];
  readonly children: readonly Watch<DataSchema>[];
  /** These three sum up the node and all below it. */
  readonly hasRules: boolean;
  readonly hasLinks: boolean;
  /** The depth of the highest scope of any trigger. */
  readonly reach: number;
}

export interface Watches {
  readonly top: Watch;
  /** The rules that a change anywhere may concern. */
  readonly roaming: readonly WatchedRule[];
  readonly links: readonly Link[];
}

type Which = 'all' | 'when';

const surveys = new WeakMap<BranchSchema, Survey>();

/** The rules of the content of an RPC or a notification. */
export function watchesOf(top: BranchSchema): Watches {
  return memo(surveys, top, () => new Survey(top)).watches('all');
}

/** The survey of the rules of configuration, which all devices with these models share. */
export function surveyOf({ root, isCompiledOnDemand, isLenient }: Schema): Survey {
  // Until there is data, only containers that count as present without it can have rules to check.
  const isDue = (branch: ContainerSchema | ListSchema): boolean =>
    mayBeImplicit(branch) && (!isLenient || isInEntry(branch));
  return memo(surveys, root, () => new Survey(root, isCompiledOnDemand ? isDue : undefined));
}

/** Whether the constraints of an operation's input or output read any data but their own. */
export function readsOutside(top: BranchSchema): boolean {
  const reads = ({ rules, children }: Watch): boolean =>
    rules.some(({ rule }) => reachesOut(rule, top)) || children.some(reads);
  return reads(watchesOf(top).top);
}

function reachesOut(rule: Rule, top: BranchSchema): boolean {
  const readSet = new ReadSet(rule.owner);
  rule.declareReads(readSet);
  const { readsAnything, readsNamedInstance, reads } = readSet;
  return readsAnything || readsNamedInstance || reads.some(({ schema }) => !isWithin(schema, top));
}

export class Survey {
  private readonly made = new Map<Which, Watches>();
  private readonly isDatastore: boolean;
  private readonly gathered = new Set<NodeSchema>();
  private readonly rules = new Map<NodeSchema, WatchedRule[]>();
  private readonly triggers = new Map<NodeSchema, Trigger[]>();
  /** The children that have rules or triggers, at them or below. */
  private readonly watched = new Map<NodeSchema, Set<DataSchema>>();

  /** A branch that is not `isDue` waits for {@link include}. */
  constructor(
    private readonly top: BranchSchema,
    private readonly isDue: (branch: ContainerSchema | ListSchema) => boolean = () => true,
  ) {
    this.isDatastore = top.kind === 'root';
    this.gather(top);
  }

  /** Adds the rules of branches that have come into use. */
  include(branches: Iterable<BranchSchema>): void {
    for (const branch of branches) this.gather(branch);
  }

  /** Both kinds have the same links, so that they can share indexes. */
  watches(which: Which): Watches {
    return memo(this.made, which, () => {
      const isWanted = ({ rule }: WatchedRule) => which === 'all' || rule.kind === which;
      const rules = [...this.rules.values()].flat().filter(isWanted);
      return {
        top: this.watch(this.top, isWanted),
        roaming: rules.filter((rule) => rule.readsAnything || rule.instanceLink),
        links: rules.flatMap(({ links }) => links),
      };
    });
  }

  private counted<Node extends { config: boolean }>(nodes: readonly Node[]): readonly Node[] {
    return this.isDatastore ? nodes.filter(({ config }) => config) : nodes;
  }

  private gather(schema: NodeSchema): void {
    if ('children' in schema && this.gathered.size === this.gathered.add(schema).size) return;
    const rules = this.rulesAt(schema)
      .filter((rule) => this.applies(rule))
      .map((rule) => new WatchedRule(rule, this.isDatastore));
    if (rules.length > 0) {
      this.rules.set(schema, rules);
      this.made.clear();
      this.markWayTo(schema);
    }
    for (const trigger of rules.flatMap(({ triggers }) => triggers)) {
      memo(this.triggers, trigger.schema, () => []).push(trigger);
      this.markWayTo(trigger.schema);
    }
    for (const child of this.counted(childrenOf(schema))) {
      if (!('children' in child) || this.isDue(child)) this.gather(child);
    }
  }

  private markWayTo(schema: NodeSchema): void {
    for (let at = schema; 'slot' in at; at = at.parent) {
      memo(this.watched, at.parent, () => new Set<DataSchema>()).add(at);
    }
  }

  /** An event may tell of what is gone by now, so it is checked against itself alone. */
  private applies(rule: Rule): boolean {
    return this.top.kind !== 'notification' || rule.kind === 'shape' || !reachesOut(rule, this.top);
  }

  private rulesAt(schema: NodeSchema): Rule[] {
    return [
      ...('when' in schema ? schema.when.map((when) => whenRule(schema, when)) : []),
      ...('children' in schema
        ? shapeRules(schema, this.counted(schema.children), this.counted(schema.choices))
        : []),
      ...('type' in schema ? referenceRules(schema) : []),
      ...('unique' in schema ? schema.unique.map((columns) => uniqueRule(schema, columns)) : []),
      ...('must' in schema ? schema.must.map((must) => mustRule(schema, must)) : []),
    ];
  }

  private watch<Of extends NodeSchema>(
    schema: Of,
    isWanted: (rule: WatchedRule) => boolean,
  ): Watch<Of> {
    const rules = this.rules.get(schema)?.filter(isWanted) ?? [];
    const triggers = this.triggers.get(schema)?.filter(({ watched }) => isWanted(watched)) ?? [];
    const children = this.counted([...(this.watched.get(schema) ?? [])])
      .toSorted((a, b) => a.slot - b.slot)
      .map((child) => this.watch(child, isWanted))
      .filter(({ hasRules, reach }) => hasRules || reach < Infinity);
    const reaches = [
      ...triggers.map(({ scope }) => wayDown(undefined, scope).length),
      ...children.map(({ reach }) => reach),
    ];
    return {
      schema,
      rules,
      triggers,
      children,
      hasRules: rules.length > 0 || children.some(({ hasRules }) => hasRules),
      hasLinks:
        rules.some(({ links }) => links.length > 0) || children.some(({ hasLinks }) => hasLinks),
      reach: reaches.reduce((a, b) => Math.min(a, b), Infinity),
    };
  }
}
