// Finds the MIB objects in a compiled schema, by their smiv2 extensions.
import type {
  BranchSchema,
  ContainerSchema,
  LeafSchema,
  ListSchema,
  Schema,
} from '../../yang/index.js';
import { LeafCodec } from './leaf-codec.js';
import type { Oid } from './oid.js';
import { oidOf, smiArgument } from './smi-extensions.js';
import type { IndexPart } from './table-index.js';

export interface MibTable {
  /** The OID of the entry. */
  readonly oid: Oid;
  readonly list: ListSchema;
  /** The way from the root to the list. */
  readonly containers: readonly ContainerSchema[];
  readonly index: readonly IndexPart[];
}

/** A scalar or a column. */
export interface MibObject {
  readonly oid: Oid;
  readonly leaf: LeafSchema;
  readonly codec: LeafCodec;
  readonly readable: boolean;
  /** The way from the root to the scalar, or to the column's list. */
  readonly containers: readonly ContainerSchema[];
  readonly table: MibTable | undefined;
}

type Place = Pick<MibObject, 'containers' | 'table'>;

function tableOf(list: ListSchema, { containers }: Place, schema: Schema): MibTable | undefined {
  const oid = oidOf(list);
  const implied = smiArgument(list, 'implied') !== undefined;
  const index = list.keys.flatMap((key) => {
    const codec = LeafCodec.of(key, schema);
    return codec ? [{ codec, implied: implied && key === list.keys.at(-1) }] : [];
  });
  const isIndexed = index.length > 0 && index.length === list.keys.length;
  return oid && isIndexed ? { oid, list, containers, index } : undefined;
}

function objectOf(leaf: LeafSchema, place: Place, schema: Schema): MibObject[] {
  const oid = oidOf(leaf);
  const codec = oid && LeafCodec.of(leaf, schema);
  const access = smiArgument(leaf, 'max-access');
  const readable = access !== 'not-accessible' && access !== 'accessible-for-notify';
  return codec ? [{ oid, leaf, codec, readable, ...place }] : [];
}

function objectsIn(parent: BranchSchema, place: Place, schema: Schema): MibObject[] {
  return parent.children.flatMap((child) => {
    if (child.kind === 'leaf') return objectOf(child, place, schema);
    if (place.table) return [];
    if (child.kind === 'container') {
      return objectsIn(child, { ...place, containers: [...place.containers, child] }, schema);
    }
    const table = child.kind === 'list' ? tableOf(child, place, schema) : undefined;
    return table ? objectsIn(table.list, { ...place, table }, schema) : [];
  });
}

export function mibObjects(schema: Schema): MibObject[] {
  return objectsIn(schema.root, { containers: [], table: undefined }, schema);
}
