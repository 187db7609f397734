import { memo } from '../../base/index.js';
import type { DataSchema, Schema } from '../../models/yang/index.js';
import { collectionOf } from '../nodes.js';
import { MappedList } from '../overlay/mapped-list.js';
import { isVoid, type RevealedBranch } from '../structure/inactive.js';
import type { Branch, List, Slot } from '../tree.js';
import { AccessibleTree } from '../xpath/accessible-tree.js';
import { Budget } from '../xpath/budget.js';
import { ColumnIndexes } from '../xpath/column-indexes.js';
import { branchAt, dataNode, slotAt, valueOf, type DataNode } from '../xpath/data-node.js';
import { mayBeImplicit } from './in-use.js';

/** Whose defaults to add. */
export type DefaultsOf = 'config' | 'state' | 'all';

/** Whether defaults may show at or below a node that is stored, and one that is not. */
interface Gains {
  readonly ifStored: (schema: DataSchema) => boolean;
  readonly ifAbsent: (schema: DataSchema) => boolean;
}

const knownHolders = new WeakMap<DataSchema, boolean>();
const knownShowers = new WeakMap<DataSchema, boolean>();

function holdsStateDefault(schema: DataSchema): boolean {
  return memo(knownHolders, schema, () =>
    'children' in schema ? schema.children.some(holdsStateDefault) : showsStateDefault(schema),
  );
}

function showsStateDefault(schema: DataSchema): boolean {
  if (!mayBeImplicit(schema)) return false;
  if (!('children' in schema)) return !schema.config;
  return memo(knownShowers, schema, () => schema.children.some(showsStateDefault));
}

function gainsOf(of: DefaultsOf, { isCompiledOnDemand }: Schema): Gains {
  if (of !== 'state') return { ifStored: () => true, ifAbsent: mayBeImplicit };
  // To look below a node of a large schema would compile all that is there.
  return {
    ifStored: isCompiledOnDemand ? () => true : holdsStateDefault,
    ifAbsent: showsStateDefault,
  };
}

/** `root` with the defaults that are in use (RFC 6243 3.1). Each part is made when it is read. */
export function withDefaults(root: Branch, schema: Schema, of: DefaultsOf = 'config'): Branch {
  // The view may outlive a request, and evaluates nothing but the models' own `when`s.
  const budget = new Budget(Infinity);
  const indexes = new ColumnIndexes(new WeakMap(), budget);
  const tree = new AccessibleTree(root, {
    schema,
    budget,
    indexes,
    implicit: of === 'config' ? of : 'all',
  });
  return new DefaultsView(tree.root, tree, gainsOf(of, schema));
}

class DefaultsView implements RevealedBranch {
  readonly schema: Branch['schema'];
  declare readonly marks?: RevealedBranch['marks'];
  declare readonly annotations?: Branch['annotations'];
  private made: Branch['slots'] | undefined;

  constructor(
    private readonly node: DataNode,
    private readonly tree: AccessibleTree,
    private readonly gains: Gains,
  ) {
    const { schema, marks, annotations }: RevealedBranch = branchAt(node);
    this.schema = schema;
    if (marks) this.marks = marks;
    if (annotations) this.annotations = annotations;
  }

  get slots(): Branch['slots'] {
    return (this.made ??= this.schema.children.map((child) => this.slotFor(child)));
  }

  private slotFor(schema: DataSchema): Slot | undefined {
    const { node, tree, gains } = this;
    const stored = slotAt(node, schema);
    if (stored === undefined) return gains.ifAbsent(schema) ? this.implicitSlot(schema) : undefined;
    if (!gains.ifStored(schema)) return stored;
    const viewOf = (branch: Branch) =>
      new DefaultsView(dataNode(node, schema, branch), tree, gains);
    if (schema.kind === 'list') {
      const defaulted = schema.children.filter(gains.ifAbsent).map(({ slot }) => slot);
      return new MappedList(stored as List, viewOf, defaulted);
    }
    return schema.kind === 'container' ? viewOf(stored as Branch) : stored;
  }

  private implicitSlot(schema: DataSchema): Slot | undefined {
    const nodes = this.tree.implicitNodes(this.node, schema);
    const [first] = nodes;
    if (!first) return undefined;
    if (schema.kind === 'leaf-list') return collectionOf(schema, nodes.map(valueOf));
    if (schema.kind === 'leaf') return valueOf(first);
    const container = new DefaultsView(first, this.tree, this.gains);
    return isVoid(container) ? undefined : container;
  }
}
