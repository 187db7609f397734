import { memo, type InputError } from '../../../base/index.js';
import { attempt } from './attempt.js';
import { faultAt, type Declared, type Mib, type MibObject } from '../library/mib.js';
import { homeOf, oldest, type Group, type Leaf, type Table } from './layout.js';
import { Leaves, type Meanings } from './leaves.js';
import { NameSet } from './name-set.js';
import { isTable, ObjectTree } from './object-tree.js';

/** Sorts objects into scalar groups, tables and augmentations. */
export class Groups {
  private readonly trees = new Map<Mib, ObjectTree>();
  /** By their first member, or by their row. */
  private readonly groups = new Map<MibObject, Group>();
  /** Kept, since every member of a faulty group asks for it. */
  private readonly faults = new Map<MibObject, InputError>();
  private readonly leaves = new Map<MibObject | undefined, Leaf>();
  private readonly leafNames = new Map<Group, Map<Mib, NameSet>>();

  constructor(
    private readonly meanings: Meanings,
    private readonly maxNesting: number,
  ) {}

  /** The group of a row, column or scalar. A table has none: its row stands for it. */
  of(object: MibObject): Group | undefined {
    if (isTable(object)) return undefined;
    const tree = this.treeOf(object.mib);
    if (tree.isRow(object)) return this.ofRow(object, 0);
    const parent = tree.parentOf(object);
    const row =
      parent?.kind === 'object' && this.treeOf(parent.mib).isRow(parent) ? parent : undefined;
    if (row?.mib === object.mib) return this.ofRow(row, 0);
    const members = tree.siblingsOf(object);
    return this.groups.get(members[0] ?? object) ?? this.layOutLoose(object, members, row);
  }

  /** An object's own leaf. */
  leafOf(object: MibObject): Leaf | undefined {
    this.of(object);
    return this.leaves.get(object);
  }

  private treeOf(mib: Mib): ObjectTree {
    return memo(this.trees, mib, () => new ObjectTree(mib, this.meanings.oids));
  }

  /** Scalars, or columns that a module puts under another module's row. */
  private layOutLoose(
    object: MibObject,
    members: readonly MibObject[],
    row: MibObject | undefined,
  ) {
    const { mib } = object;
    const common = { mib, oid: this.meanings.oids.of(object).slice(0, -1), leaves: [] };
    const base = row && this.tableOf(row, 0);
    const group: Group = base
      ? { kind: 'augmentation', ...common, status: base.status, table: undefined, row, base }
      : {
          kind: 'scalars',
          ...common,
          status: 'current',
          container: this.treeOf(mib).containerOf(object),
        };
    return this.fill(members[0] ?? object, group, members);
  }

  private tableOf(row: MibObject, depth: number): Table {
    return homeOf(this.ofRow(row, depth)) as Table;
  }

  private ofRow(row: MibObject, depth: number): Group {
    const known = this.groups.get(row);
    if (known) return known;
    const tree = this.treeOf(row.mib);
    const parent = isTable(row) ? row : tree.parentOf(row);
    const table: Declared | undefined = isTable(parent) ? parent : undefined;
    if (table === row)
      this.meanings.names.warn(
        row,
        `table ${row.name} has no row; its children are read as columns`,
      );
    const base =
      row.augments === undefined ? undefined : this.augmentedBy(row, row.augments, depth);
    const status = oldest(table?.status, row.status, base?.status);
    const common = {
      mib: row.mib,
      oid: this.meanings.oids.of(row),
      leaves: [],
      status,
      table,
      row,
    };
    const implied = row.implied ?? !row.index?.length;
    const group: Group = base
      ? { kind: 'augmentation', ...common, base }
      : { kind: 'table', ...common, container: tree.containerOf(row), keys: [], implied };
    return this.fill(row, group, tree.valuesUnder(row));
  }

  private augmentedBy(row: MibObject, name: string, depth: number): Table {
    if (depth > this.maxNesting) {
      throw faultAt(row, `${row.name} augments itself, or a chain of over ${this.maxNesting} rows`);
    }
    const named = this.meanings.names.lookUp(name, row);
    const tree = this.treeOf(named.mib);
    const target = isTable(named) ? tree.rowOf(named) : named;
    if (target?.kind !== 'object' || !tree.isRow(target)) {
      throw faultAt(row, `${row.name} AUGMENTS ${name}, which is not the row of a table`);
    }
    if (target !== named) this.meanings.names.warn(row, `${name} is a table; augmenting its row`);
    return this.tableOf(target, depth + 1);
  }

  /** A module's own augmentations of a table share that list's names with it. */
  private namesBeside(group: Group): NameSet {
    const byModule = memo(this.leafNames, homeOf(group), () => new Map<Mib, NameSet>());
    return memo(byModule, group.mib, () => new NameSet());
  }

  private fill(key: MibObject, group: Group, members: readonly MibObject[]): Group {
    const leaves = new Leaves(group, this.meanings, this.namesBeside(group));
    const addAll = () => {
      if (group.kind === 'table') leaves.addKeys(group, members);
      for (const member of members) leaves.addObject(member);
    };
    if (!this.faults.has(key)) attempt(addAll, (fault) => this.faults.set(key, fault));
    const fault = this.faults.get(key);
    if (fault) throw fault;
    for (const leaf of group.leaves) if (!leaf.isReference) this.leaves.set(leaf.object, leaf);
    this.groups.set(key, group);
    return group;
  }
}
