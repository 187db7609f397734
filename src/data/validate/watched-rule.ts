import type { Paced } from '../../base/index.js';
import { valueOf, type DataNode } from '../xpath/data-node.js';
import { namedInstance } from '../xpath/named-instance.js';
import { locationOf } from '../xpath/location.js';
import { quickTuple, tuplesFor } from '../xpath/look-up.js';
import { termOf } from '../xpath/multi-map.js';
import { contextAt, type Tree } from '../xpath/plan.js';
import { repeats, wayDown, type NodeSchema } from '../xpath/schema-nodes.js';
import { haveSameBindings, type Pin } from './position.js';
import { ReadSet, type Read } from './read-set.js';
import type { Rule } from './rule.js';

/** One way in which the instances of a rule refer to other nodes. Each has an index. */
export interface Link {
  /** What an instance is filed under. */
  termsOf(node: DataNode, tree: Tree): Paced<string[]>;
}

/** A read, with the index that tells which instances a change there concerns, if there is one. */
export interface Trigger extends Read {
  readonly watched: WatchedRule;
  /** 'key' if the rule's node is the key of its table, which then is the index. */
  readonly link: Link | 'key' | undefined;
}

/** The term of a named instance that is not stored, and so can go without a deletion. */
export const NOT_STORED = '';

const NAMED_INSTANCE = {
  *termsOf(node, tree) {
    if (tree.budget.tick()) yield;
    if (!valueOf(node).startsWith('/')) return [];
    const target = namedInstance(valueOf(node), tree);
    return [target && !target.implicit ? locationOf(target) : NOT_STORED];
  },
} satisfies Link;

/** A rule, with what is known of the changes that can break it. */
export class WatchedRule {
  readonly links: Link[] = [];
  readonly triggers: readonly Trigger[];
  readonly readsAnything: boolean;
  /** Its terms are the locations of the nodes that instance-identifiers name. */
  readonly instanceLink: Link | undefined;
  private readonly pinned: { pins: readonly Pin[]; link: Link }[] = [];

  constructor(
    readonly rule: Rule,
    follow: boolean,
  ) {
    const readSet = new ReadSet(rule.owner);
    if (follow) rule.declareReads(readSet);
    if (follow && rule.kind !== 'when') readSet.ownPresence();
    this.readsAnything = readSet.readsAnything;
    this.triggers = (this.readsAnything ? [] : readSet.reads).map((read) =>
      this.triggerFor(read, readSet),
    );
    if (readSet.readsNamedInstance) this.links.push((this.instanceLink = { ...NAMED_INSTANCE }));
  }

  private triggerFor(read: Read, { context }: ReadSet): Trigger {
    const isManyInScope = (schema: NodeSchema) =>
      isWithin(schema, read.scope) && wayDown(read.scope, schema).some(repeats);
    // An index pays only where one of many nodes concerns a few of many instances.
    const pins = isManyInScope(this.rule.owner)
      ? read.pins.filter(({ anchor }) => isManyInScope(anchor))
      : [];
    const trigger = { ...read, pins, watched: this };
    if (pins.length === 0) return { ...trigger, link: undefined };
    const isByKey = this.rule.valuesLookedUp === 1 && isKeyOfTable(this.rule.owner);
    return { ...trigger, link: isByKey ? 'key' : this.linkFor(pins, context === 'parent') };
  }

  private linkFor(pins: readonly Pin[], fromParent: boolean): Link {
    const known = this.pinned.find((other) => haveSameBindings(other.pins, pins));
    if (known) return known.link;
    const bindings = pins.map(({ binding }) => binding);
    const link: Link = {
      *termsOf(node, tree) {
        const context = contextAt(tree, fromParent ? (node.parent ?? node) : node);
        const only = quickTuple(bindings, context);
        return only ? [termOf(only)] : (yield* tuplesFor(bindings, context)).map(termOf);
      },
    };
    this.pinned.push({ pins, link });
    this.links.push(link);
    return link;
  }
}

/** Whether `schema` is the only key of a list that is in no other list. */
function isKeyOfTable(schema: NodeSchema): boolean {
  const [list, inner] = wayDown(undefined, schema).filter(repeats);
  return !inner && list?.kind === 'list' && list.keys.length === 1 && list.keys[0] === schema;
}

export function isWithin(schema: NodeSchema, ancestor: NodeSchema): boolean {
  return schema === ancestor || ('slot' in schema && isWithin(schema.parent, ancestor));
}
