import type { Mib, MibObject } from '../library/mib.js';
import { formatOid } from '../oid/oid.js';
import { formatLiteral } from '../resolve/default-value.js';
import { formatIntervals } from '../resolve/intervals.js';
import { homeOf, isKey, isWritable, oldest, type Leaf } from '../resolve/layout.js';
import type { Resolver } from '../resolve/resolver.js';
import { isOctets, type SmiType } from '../resolve/smi-type.js';
import type { Status } from '../smi/definitions.js';
import { typeStatement, type Writing } from './type-statement.js';
import {
  identifier,
  optional,
  proseOf,
  statusOf,
  yang,
  type Statements,
  type Yang,
} from './yang-text.js';

const OID_SUFFIX = String.raw`(0|[1-9][0-9]*)(\.(0|[1-9][0-9]*))*`;

/** The leaf that a node of `status` in `from` can have a leafref to, for `object`. */
export function targetOf(
  object: MibObject | undefined,
  status: Status,
  from: Mib,
  resolver: Resolver,
) {
  const target = object && resolver.groups.leafOf(object);
  if (!target) return undefined;
  const { group } = target;
  const isTooOld = group.mib === from && oldest(status, target.status) !== status;
  const isImportable = [group, homeOf(group)].every(({ mib }) => resolver.canImport(from, mib));
  return isImportable && !isTooOld ? target : undefined;
}

/** A leafref to the object's own leaf, or else its type. */
export function referenceTo(
  leaf: Pick<Leaf, 'object' | 'type'>,
  status: Status,
  writing: Writing,
): Yang {
  const target = targetOf(leaf.object, status, writing.module.mib, writing.resolver);
  if (target) return yang('type', 'leafref', yang('path', writing.module.pathOf(target)));
  return ownType(leaf, status, writing);
}

function ownType(
  { object, type }: Pick<Leaf, 'object' | 'type'>,
  status: Status,
  writing: Writing,
): Yang {
  const isSuffix = !object && type.base === 'ObjectIdentifier';
  return isSuffix
    ? yang('type', 'string', yang('pattern', OID_SUFFIX))
    : typeStatement(type, status, writing);
}

/**
 * An index may hold arcs that are no valid OID: a single one, or none. A table that can be
 * configured keeps the strict type, by which a RowPointer is known.
 */
function widened(leaf: Leaf, type: Yang): Yang {
  const isOidKey = isKey(leaf) && leaf.object && leaf.type.base === 'ObjectIdentifier';
  const isPointer = leaf.type.conventions.includes('RowPointer');
  if (!isOidKey || (isPointer && leaf.group.leaves.some(isWritable))) return type;
  return yang('type', 'string', yang('pattern', `(${OID_SUFFIX})?`));
}

/** What SNMP needs to know of a value, and its YANG type does not tell. */
export function syntaxStatements(type: SmiType): Statements {
  return [
    yang('smi:syntax', type.base),
    isOctets(type) && type.bounds && yang('smi:size', formatIntervals(type.bounds)),
    type.base === 'OctetString' && optional('smiv2:display-hint', type.hint),
  ];
}

export function objectStatements(object: MibObject, { resolver }: Writing): Statements {
  return [
    optional('units', object.units),
    proseOf(object.prose),
    object.defval && yang('smiv2:defval', formatLiteral(object.defval)),
    yang('smiv2:max-access', object.access),
    yang('smiv2:oid', formatOid(resolver.oids.of(object))),
  ];
}

export function leafStatement(leaf: Leaf, addressType: Leaf | undefined, writing: Writing): Yang {
  const { object, status, isReference } = leaf;
  return yang(
    'leaf',
    identifier(leaf.name),
    isReference
      ? referenceTo(leaf, status, writing)
      : widened(leaf, ownType(leaf, status, writing)),
    !isKey(leaf) && yang('config', 'false'),
    statusOf(status),
    object && !isReference && objectStatements(object, writing),
    syntaxStatements(leaf.type),
    addressType && yang('smi:address-type', identifier(addressType.name)),
    object?.mayDangle && yang('smi:may-dangle', undefined),
  );
}
