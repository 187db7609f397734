import type { Paced } from '../../base/index.js';
import type { DataSchema, Schema, When, YangType } from '../../models/yang/index.js';
import { casesAreInUse, defaultsOf, mayBeImplicit } from '../defaults/in-use.js';
import { entryKey } from '../nodes.js';
import type { Branch, Collection } from '../tree.js';
import { tooMuchWork, type Budget } from './budget.js';
import { conditionOf, referenceOf } from './constraint.js';
import { branchAt, columnOf, dataNode, slotAt, valueOf, type DataNode } from './data-node.js';
import { DocumentOrder } from './document-order.js';
import { namedInstance } from './named-instance.js';
import { Patterns } from './patterns.js';
import { contextAt, evaluate, isTrue, nodesOf } from './plan.js';
import type { Indexes, NodeSet, Plan, Tree, Value } from './plan.js';
import { repeats } from './schema-nodes.js';
import { contextOfWhen, standInFor } from './stand-in.js';
import { fits, membersOf } from './typed-values.js';

/** A default can depend on that of another entry, and so on through the data. */
const LONGEST_CHAIN = 48;

export interface TreeOptions {
  readonly schema: Schema;
  readonly budget: Budget;
  /** Whose defaults and non-presence containers show although they are not stored. */
  readonly implicit: 'none' | 'config' | 'all';
  readonly indexes?: Indexes;
}

/** The tree as XPath sees it (RFC 7950 6.4.1), for the time of one request. */
export class AccessibleTree implements Tree {
  readonly schema: Schema;
  readonly budget: Budget;
  readonly indexes: Indexes | undefined;
  readonly root: DataNode;
  readonly order: DocumentOrder;
  readonly patterns: Patterns;
  readonly constants = new Map<Plan, Value>();
  graft: DataNode | undefined;
  /** The nodes whose `when` is being evaluated; asking for one again is a circle. */
  private readonly deciding: DataNode[] = [];

  constructor(
    root: Branch,
    private readonly options: TreeOptions,
  ) {
    ({ schema: this.schema, budget: this.budget, indexes: this.indexes } = options);
    this.root = dataNode(undefined, root.schema, root);
    this.order = new DocumentOrder(options.budget);
    this.patterns = new Patterns(options.budget);
  }

  child(parent: DataNode, schema: DataSchema, key = ''): DataNode | undefined {
    const slot = slotAt(parent, schema);
    if (slot === undefined) {
      const nodes = this.implicitNodes(parent, schema);
      if (schema.kind !== 'leaf-list') return nodes[0];
      return nodes.find((node) => entryKey(schema, [valueOf(node)]) === key);
    }
    const content = repeats(schema) ? (slot as Entries).get(key) : (slot as DataNode['content']);
    return content === undefined ? undefined : dataNode(parent, schema, content);
  }

  instances(parent: DataNode, schema: DataSchema): Iterable<DataNode> {
    const slot = slotAt(parent, schema);
    if (slot === undefined) return this.implicitNodes(parent, schema);
    if (repeats(schema)) return entryNodes(parent, schema, slot as Entries);
    return [dataNode(parent, schema, slot as DataNode['content'])];
  }

  *deref(node: DataNode): Paced<NodeSet> {
    const type = columnOf(node)?.type;
    for (const member of type ? membersOf(type) : []) {
      if (member !== type && !fits(member, valueOf(node), this.schema)) continue;
      const targets = yield* this.targetsOf(member, node);
      if (targets.length > 0 || !('requireInstance' in member && member.requireInstance))
        return targets;
    }
    return [];
  }

  /** Whether every `when` allows a node of `schema`, which is not stored, under `parent`. */
  allows(parent: DataNode, schema: DataSchema): boolean {
    if (schema.when.length === 0) return true;
    const dummy = standInFor(parent, schema);
    if (
      this.deciding.some((node) => node.schema === schema && this.order.compare(node, dummy) === 0)
    ) {
      return false;
    }
    if (this.deciding.length === LONGEST_CHAIN)
      throw tooMuchWork(`follows more than ${LONGEST_CHAIN} whens, each from the last`);
    this.deciding.push(dummy);
    try {
      return schema.when.every((when) => this.holdsNow(when, parent, dummy));
    } finally {
      this.deciding.pop();
    }
  }

  holdsNow(when: When, parent: DataNode, standIn?: DataNode): boolean {
    const { plan } = conditionOf(when.xpath);
    const context = contextOfWhen(this, when, parent, standIn);
    return isTrue(plan.quick(context) ?? this.budget.withoutPause(plan.run(context)));
  }

  private *targetsOf(type: YangType, node: DataNode): Paced<NodeSet> {
    if (type.kind === 'leafref')
      return nodesOf(yield* evaluate(referenceOf(type.path).targets, contextAt(this, node)));
    const target =
      type.kind === 'instance-identifier' ? namedInstance(valueOf(node), this) : undefined;
    return target ? [target] : [];
  }

  implicitNodes(parent: DataNode, schema: DataSchema): DataNode[] {
    const { implicit } = this.options;
    if (implicit === 'none' || (implicit === 'config' && !schema.config)) return [];
    if (!mayBeImplicit(schema) || !casesAreInUse(schema.within, branchAt(parent))) return [];
    if (!this.allows(parent, schema)) return [];
    return implicitContents(schema).map((content, position) => ({
      parent,
      schema,
      content,
      implicit: true,
      position,
    }));
  }
}

type Entries = Collection<Branch | string>;

function implicitContents(schema: DataSchema): readonly (Branch | string)[] {
  return schema.kind === 'container' ? [{ schema, slots: [] }] : defaultsOf(schema);
}

function* entryNodes(parent: DataNode, schema: DataSchema, entries: Entries): Iterable<DataNode> {
  let position = 0;
  for (const entry of entries.values()) yield dataNode(parent, schema, entry, position++);
}
