import {
  containerOf,
  derivedSlotsOf,
  keysOf,
  leafOf,
  listOf,
  sourcesOf,
  withDefaults,
  type Branch,
  type List,
  type Path,
} from '../../../data/index.js';
import {
  compareOids,
  encodeIndex,
  isWithin,
  oidMapOf,
  type MibObject,
  type MibTable,
  type Oid,
  type OidMap,
} from '../../../models/mib/index.js';
import type { Paced } from '../../../base/index.js';
import type { ContainerSchema, Schema } from '../../../models/yang/index.js';
import { fitsInOid, type Varbind } from '../protocol/varbind.js';
import { placeAfter, placeAt, RowIndex, type PlacedRow } from './row-index.js';

/** Outlives a view: for each table, an index of each concrete list behind it. */
export type TableIndexes = Map<MibTable, RowIndex[]>;

function descend(root: Branch, containers: readonly ContainerSchema[]): Branch | undefined {
  return containers.reduce<Branch | undefined>(containerOf, root);
}

function listIn(root: Branch, table: MibTable): List | undefined {
  return listOf(descend(root, table.containers), table.list);
}

function instanceIn(parent: Branch | undefined, object: MibObject): Varbind | undefined {
  const canonical = leafOf(parent, object.leaf);
  if (!parent || canonical === undefined) return undefined;
  const suffix = object.table ? encodeIndex(object.table.index, keysOf(parent)) : [0];
  const value = object.codec.toSmi(canonical);
  if (!suffix || !value || !fitsInOid(object.oid, suffix)) return undefined;
  return { oid: [...object.oid, ...suffix], value };
}

function earliest(indexes: readonly RowIndex[], place: string, slot: number | undefined) {
  let first: PlacedRow | undefined;
  for (const index of indexes) {
    for (const row of index.firstRows(place, slot)) if (!first || row[0] < first[0]) first = row;
  }
  return first;
}

/** One snapshot of a device, as SNMP sees it. */
export class MibView {
  private readonly map: OidMap;
  private readonly defaulted: Branch;

  constructor(
    private readonly root: Branch,
    schema: Schema,
    private readonly indexes: TableIndexes,
    /** `root` has no hidden node, but a hidden leaf must not come back as its default either. */
    private readonly mayRead: (path: Path) => boolean = () => true,
  ) {
    this.map = oidMapOf(schema);
    this.defaulted = withDefaults(root, schema);
  }

  *get(oid: Oid): Paced<Varbind> {
    let value: Varbind['value'] = 'noSuchObject';
    for (let at = this.map.positionOf(oid); ; at++) {
      const object = this.map.objects[at];
      if (!object || !isWithin(oid, object.oid)) return { oid, value };
      if (!object.readable) continue;
      const found = yield* this.firstInstance(object, oid, placeAt);
      if (found && compareOids(found.oid, oid) === 0) return found;
      value = 'noSuchInstance';
    }
  }

  *next(oid: Oid): Paced<Varbind> {
    let next: Varbind | undefined;
    for (let at = this.map.positionOf(oid); ; at++) {
      const object = this.map.objects[at];
      // After a find, only another module's object at the same OID can hold an earlier instance.
      if (!object || (next && !isWithin(next.oid, object.oid))) break;
      const found = object.readable
        ? yield* this.firstInstance(object, oid, placeAfter)
        : undefined;
      if (!found || compareOids(found.oid, oid) <= 0) continue;
      if (!next || compareOids(found.oid, next.oid) < 0) next = found;
    }
    yield;
    return next ?? { oid, value: 'endOfMibView' };
  }

  /** A scalar's instance, or a column's first one from the place that `placeOf` gives `oid`. */
  private *firstInstance(
    object: MibObject,
    oid: Oid,
    placeOf: (suffix: Oid) => string,
  ): Paced<Varbind | undefined> {
    const { table, leaf } = object;
    if (!table) return this.readableIn(descend(this.defaulted, object.containers), object);
    const list = listIn(this.root, table);
    if (!list) {
      this.indexes.delete(table);
      return undefined;
    }
    const indexes = yield* this.indexesOf(table, list);
    const mayBeInAnyRow = leaf.default !== undefined || derivedSlotsOf(list).includes(leaf.slot);
    let place = isWithin(oid, object.oid) ? placeOf(oid.slice(object.oid.length)) : '';
    for (let row; (row = earliest(indexes, place, mayBeInAnyRow ? undefined : leaf.slot));) {
      const found = this.readableIn(listIn(this.defaulted, table)?.get(row[1]), object);
      if (found || placeOf === placeAt) return found;
      place = row[0];
      yield;
    }
    return undefined;
  }

  private readableIn(parent: Branch | undefined, object: MibObject): Varbind | undefined {
    const { containers, table, leaf } = object;
    const found = instanceIn(parent, object);
    if (!parent || !found || leaf.default === undefined) return found;
    const row = table ? [{ schema: table.list, keys: keysOf(parent) }] : [];
    const path = [...containers.map((schema) => ({ schema })), ...row, { schema: leaf }];
    return this.mayRead(path) ? found : undefined;
  }

  private *indexesOf(table: MibTable, list: List): Paced<readonly RowIndex[]> {
    const sources = sourcesOf(list);
    const known = this.indexes.get(table) ?? [];
    const outdated = known.filter((index) => !sources.some((source) => source === index.list));
    const indexes: RowIndex[] = [];
    // A failure halfway must not leave a half-updated index behind.
    this.indexes.delete(table);
    for (const source of sources) {
      const index =
        known.find(({ list }) => list === source) ?? outdated.shift() ?? new RowIndex(table);
      yield* index.follow(source);
      indexes.push(index);
    }
    this.indexes.set(table, indexes);
    return indexes;
  }
}
