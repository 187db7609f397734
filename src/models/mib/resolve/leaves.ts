import { faultAt, type MibObject } from '../library/mib.js';
import { formatOid } from '../oid/oid.js';
import type { Syntax } from '../smi/definitions.js';
import { oldest, type Group, type Leaf, type Table } from './layout.js';
import type { NameSet } from './name-set.js';
import type { Names } from './names.js';
import type { Oids } from './oids.js';
import { BASE_TYPES } from './smi-type.js';
import type { Types } from './types.js';

export interface Meanings {
  readonly names: Names;
  readonly oids: Oids;
  readonly types: Types;
}

/** Fills a group with its leaves. */
export class Leaves {
  private readonly named = new Map<string, Leaf>();

  constructor(
    private readonly group: Group,
    private readonly meanings: Meanings,
    /** The names in use under the same YANG node. */
    private readonly taken: NameSet,
  ) {}

  /** Keys come first, so that they keep their names. */
  addKeys(table: Table, columns: readonly MibObject[]): void {
    const { row } = table;
    const index = row.index ?? [];
    for (const [at, part] of index.entries()) {
      table.keys.push(this.add(this.keyFor(part, `${row.name}Index${at + 1}`, row, columns)));
    }
    if (index.length > 0) return;
    this.meanings.names.warn(
      row,
      `${row.name} has no INDEX; its rows are keyed by their OID suffix`,
    );
    const type = { base: 'ObjectIdentifier', conventions: [] } as const;
    table.keys.push(this.add({ name: 'oid-suffix', type, isReference: false }));
  }

  /** RFC 6643 7.1: an object that is only sent in notifications gets no leaf, unless it is a key. */
  addObject(object: MibObject): void {
    const { names, oids, types } = this.meanings;
    const namesake = this.named.get(object.name)?.object;
    if (namesake === object || object.access === 'accessible-for-notify') return;
    const type = types.of(object);
    if (this.taken.has(object.name)) names.warn(object, `${object.name} is defined twice`);
    if (namesake && formatOid(oids.of(namesake)) === formatOid(oids.of(object))) return;
    const status = oldest(this.group.status, object.status);
    this.add({ name: object.name, type, object, isReference: false }, status);
  }

  private keyFor(part: Syntax, madeUpName: string, row: MibObject, columns: readonly MibObject[]) {
    const { names, types } = this.meanings;
    const own = columns.find((column) => column.name === part.name);
    const object = own ?? (BASE_TYPES.has(part.name) ? undefined : names.lookUp(part.name, row));
    if (object?.kind === 'object') {
      const isReference = !own || this.named.has(part.name);
      return { name: object.name, type: types.of(object), object, isReference };
    }
    if (object && object.kind !== 'type') {
      throw faultAt(
        row,
        `the INDEX of ${row.name} names ${part.name}, which is not an OBJECT-TYPE`,
      );
    }
    const type = types.of({ mib: row.mib, line: row.line, name: row.name, syntax: part });
    return { name: madeUpName, type, isReference: false };
  }

  private add(parts: Omit<Leaf, 'group' | 'status'>, status = this.group.status): Leaf {
    const leaf = { ...parts, name: this.taken.claim(parts.name), status, group: this.group };
    this.named.set(leaf.name, leaf);
    this.group.leaves.push(leaf);
    return leaf;
  }
}
