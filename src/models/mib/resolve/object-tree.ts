import type { Declared, Mib, MibObject } from '../library/mib.js';
import { formatOid } from '../oid/oid.js';
import { attempt } from './attempt.js';
import { NameSet } from './name-set.js';
import type { Oids } from './oids.js';

export const isTable = (definition: Declared | undefined): boolean =>
  definition?.kind === 'object' && definition.syntax.name === 'SEQUENCE OF';

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** The parents and children of one module's objects. OIDs decide, not SEQUENCEs. */
export class ObjectTree {
  private readonly byOid = new Map<string, Declared>();
  private readonly rows = new Set<MibObject>();
  private readonly firstRows = new Map<Declared | undefined, MibObject>();
  /** The scalars and columns, by their parent or else its OID. */
  private readonly values = new Map<Declared | string, MibObject[]>();
  private readonly containers = new Map<Declared | string, string>();

  constructor(
    mib: Mib,
    private readonly oids: Oids,
  ) {
    // A definition whose OID is at fault is left out here; translating it reports the fault.
    const placed = mib.definitions.filter(
      (definition) => 'oid' in definition && attempt(() => oids.of(definition)),
    );
    for (const definition of placed.toReversed())
      this.byOid.set(formatOid(oids.of(definition)), definition);
    const objects = placed
      .filter((definition) => definition.kind === 'object')
      .filter((object) => !isTable(object));
    const parents = new Set(objects.map((object) => this.parentOf(object)));
    const taken = new NameSet();
    for (const object of objects) {
      const parent = this.parentOf(object);
      if (looksLikeRow(object, parent, parents.has(object))) this.rows.add(object);
      else append(this.values, this.anchorOf(object), object);
      if (this.isRow(object) && !this.firstRows.has(parent)) this.firstRows.set(parent, object);
      const holder = this.holderOf(object);
      if (this.containers.has(holder)) continue;
      this.containers.set(holder, taken.claim(parent?.name ?? nameOfUnnamedParent(object)));
    }
    // Some vendors put the columns straight under the table, which then stands for its own row.
    for (const table of placed.filter((definition) => definition.kind === 'object')) {
      if (!isTable(table) || this.firstRows.has(table) || !this.values.has(table)) continue;
      const container = this.containers.get(table) ?? table.name;
      this.rows.add(table);
      this.firstRows.set(table, table);
      this.containers.set(this.holderOf(table), container);
    }
  }

  isRow(object: MibObject): boolean {
    return this.rows.has(object);
  }

  rowOf(table: Declared): MibObject | undefined {
    return this.firstRows.get(table);
  }

  parentOf(object: MibObject): Declared | undefined {
    const written = object.oid.arcs.length === 1 ? this.oids.writtenParent(object) : undefined;
    return written ?? this.byOid.get(this.parentOid(object));
  }

  valuesUnder(parent: Declared): readonly MibObject[] {
    return this.values.get(parent) ?? [];
  }

  /** The scalars or columns under the same parent, `value` among them. */
  siblingsOf(value: MibObject): readonly MibObject[] {
    return this.values.get(this.anchorOf(value)) ?? [];
  }

  /** The name of the container around a row or scalar. */
  containerOf(object: MibObject): string {
    return this.containers.get(this.holderOf(object)) ?? object.name;
  }

  private parentOid(object: MibObject): string {
    return formatOid(this.oids.of(object).slice(0, -1));
  }

  private anchorOf(object: MibObject): Declared | string {
    return this.parentOf(object) ?? this.parentOid(object);
  }

  private holderOf(object: MibObject): Declared | string {
    return this.isRow(object) ? `row ${object.name}` : this.anchorOf(object);
  }
}

/** Vendors put INDEX on scalars, leave it off rows, and forget a row's SEQUENCE. */
function looksLikeRow(
  object: MibObject,
  parent: Declared | undefined,
  hasChildren: boolean,
): boolean {
  const type = object.mib.named.get(object.syntax.name);
  if (type?.kind === 'type' && type.syntax.name === 'SEQUENCE') return true;
  const isIndexed = object.index !== undefined || object.augments !== undefined;
  return hasChildren ? isIndexed || isTable(parent) : isIndexed && isTable(parent);
}

function nameOfUnnamedParent({ oid }: MibObject): string {
  return [oid.parent ?? 'oid', ...oid.arcs.slice(0, -1)].join('-');
}
