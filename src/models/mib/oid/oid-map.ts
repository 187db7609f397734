import { memo } from '../../../base/index.js';
import type { LeafSchema, Schema } from '../../yang/index.js';
import { mibObjects, type MibObject, type MibTable } from './mib-objects.js';
import { compareOids, formatOid, isWithin, type Oid } from './oid.js';
import { decodeIndex } from './table-index.js';

/** What an OID inside a table points at. */
export interface PointedRow {
  readonly table: MibTable;
  readonly column: LeafSchema | undefined;
  /** Undefined if the OID is not a column followed by a valid index. */
  readonly keys: readonly string[] | undefined;
}

/** Of two modules that define one OID, as RFC1213-MIB and IF-MIB do, the newer comes first. */
function inWalkOrder(a: MibObject, b: MibObject): number {
  const revision = ({ leaf }: MibObject) => leaf.module.revision ?? '';
  return compareOids(a.oid, b.oid) || revision(b).localeCompare(revision(a));
}

/** The scalars and columns of a schema, by OID. */
export class OidMap {
  /** In the order of a walk. */
  readonly objects: readonly MibObject[];
  private readonly byLeaf: ReadonlyMap<LeafSchema, MibObject>;
  private readonly byEntryOid = new Map<string, MibTable>();

  constructor(schema: Schema) {
    this.objects = mibObjects(schema).sort(inWalkOrder);
    this.byLeaf = new Map(this.objects.map((object) => [object.leaf, object]));
    for (const { oid, table } of this.objects.toReversed()) {
      if (table) this.byEntryOid.set(formatOid(oid.slice(0, -1)), table);
    }
  }

  /** The place in `objects` of the first one that holds `oid` or comes after it. */
  positionOf(oid: Oid): number {
    let [low, high] = [0, this.objects.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const own = this.objects[middle]?.oid ?? [];
      if (compareOids(own, oid) < 0 && !isWithin(oid, own)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The object that `oid` is, or is an instance of. */
  objectAt(oid: Oid): MibObject | undefined {
    const object = this.objects[this.positionOf(oid)];
    return object && isWithin(oid, object.oid) ? object : undefined;
  }

  objectOf(leaf: LeafSchema): MibObject | undefined {
    return this.byLeaf.get(leaf);
  }

  /** Reads a RowPointer. Undefined if it points outside every table. */
  rowAt(oid: Oid): PointedRow | undefined {
    const object = this.objectAt(oid);
    if (object?.table) {
      const keys = decodeIndex(object.table.index, oid.slice(object.oid.length));
      return { table: object.table, column: object.leaf, keys };
    }
    for (let length = oid.length; length > 0; length--) {
      const table = this.byEntryOid.get(formatOid(oid.slice(0, length)));
      if (table) return { table, column: undefined, keys: undefined };
    }
    return undefined;
  }
}

const maps = new WeakMap<Schema, OidMap>();

export function oidMapOf(schema: Schema): OidMap {
  return memo(maps, schema, () => new OidMap(schema));
}
