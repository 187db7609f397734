// A notification of RFC 6643's form as the varbinds of a trap (RFC 3416 4.2.6).
import { containerOf, leafOf, type Branch } from '../../../data/index.js';
import {
  encodeIndex,
  keptArgument,
  LeafCodec,
  oidOf,
  smiArgument,
} from '../../../models/mib/index.js';
import type { ContainerSchema, LeafSchema, Schema } from '../../../models/yang/index.js';
import { fitsInOid, type Varbind } from '../protocol/varbind.js';

const SYS_UP_TIME = [1, 3, 6, 1, 2, 1, 1, 3, 0];
const SNMP_TRAP_OID = [1, 3, 6, 1, 6, 3, 1, 1, 4, 1, 0];

/** Our translation describes the object in place; other translations point at it with a leafref. */
function describe(container: ContainerSchema, leaves: readonly LeafSchema[]) {
  const leaf = leaves.find(oidOf) ?? leaves.at(-1);
  const target = leaf?.type.kind === 'leafref' ? leaf.type.target : undefined;
  const list = target?.parent.kind === 'list' ? target.parent : undefined;
  const keyCount = keptArgument(container, 'index')?.split(' ').length ?? list?.keys.length ?? 0;
  const oid = leaf && (oidOf(leaf) ?? (target && oidOf(target)));
  const implied = smiArgument(list ?? container, 'implied') !== undefined;
  return leaf && oid && { leaf, oid, keys: leaves.slice(0, keyCount), implied };
}

function varbindOf(content: Branch, container: ContainerSchema, schema: Schema): Varbind[] {
  const values = containerOf(content, container);
  const object = describe(
    container,
    container.children.filter((child) => child.kind === 'leaf'),
  );
  const canonical = object && leafOf(values, object.leaf);
  if (!object || canonical === undefined) return [];
  const index = object.keys
    .flatMap((key) => LeafCodec.of(key, schema) ?? [])
    .map((codec, at, all) => ({ codec, implied: object.implied && at === all.length - 1 }));
  const keys = object.keys.flatMap((key) => leafOf(values, key) ?? []);
  const suffix = index.length === 0 ? [0] : encodeIndex(index, keys);
  const value = LeafCodec.of(object.leaf, schema)?.toSmi(canonical);
  return suffix && value && fitsInOid(object.oid, suffix)
    ? [{ oid: [...object.oid, ...suffix], value }]
    : [];
}

/** Undefined for a notification that is not from a MIB. */
export function trapVarbinds(
  content: Branch,
  schema: Schema,
  upTimeMs: number,
): Varbind[] | undefined {
  const oid = content.schema.kind === 'notification' ? oidOf(content.schema) : undefined;
  const upTime = BigInt.asUintN(32, BigInt(Math.floor(upTimeMs / 10)));
  return (
    oid && [
      { oid: SYS_UP_TIME, value: { type: 'TimeTicks', number: upTime } },
      { oid: SNMP_TRAP_OID, value: { type: 'OBJECT IDENTIFIER', oid } },
      ...content.schema.children.flatMap((child) =>
        child.kind === 'container' ? varbindOf(content, child, schema) : [],
      ),
    ]
  );
}
