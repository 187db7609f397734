import { faultAt, type Declared } from '../library/mib.js';
import { formatOid, type Oid } from '../oid/oid.js';
import type { Augmentation, Group, Table } from '../resolve/layout.js';
import { addressTypes } from './address-types.js';
import { leafStatement } from './leaf-statement.js';
import type { Writing } from './type-statement.js';
import {
  identifier,
  optional,
  proseOf,
  statusOf,
  yang,
  type Statements,
  type Yang,
} from './yang-text.js';

export const oidStatement = (oid: Oid): Yang => yang('smiv2:oid', formatOid(oid));

export function aliasStatement(definition: Declared, { resolver }: Writing): Yang {
  return yang('smiv2:alias', definition.name, oidStatement(resolver.oids.of(definition)));
}

export function keyNames({ keys }: Table): string {
  return keys.map((key) => identifier(key.name)).join(' ');
}

export function impliedStatement({ keys, implied }: Table): Statements {
  return implied && optional('smiv2:implied', identifier(keys.at(-1)?.name ?? ''));
}

/** RFC 6643 7.8. */
function augmentStatements(group: Augmentation, leaves: Yang[], writing: Writing): Statements {
  const { table, row, base, status, oid } = group;
  if (base.mib.origin === 'spare') {
    const remedy = `give ${base.mib.file} with --mib to replace it`;
    throw faultAt(row, `${base.row.name} is not in the shipped ${base.mib.name}; ${remedy}`);
  }
  const aliases = [...new Set([table, row])].map(
    (node) => node?.mib === group.mib && aliasStatement(node, writing),
  );
  if (leaves.length === 0) return aliases;
  const target = writing.module.pathsTo(base).at(-1);
  return [
    aliases,
    yang('augment', target, statusOf(status), proseOf(row.prose), oidStatement(oid), leaves),
  ];
}

/**
 * RFC 6643 section 7. Every container and leaf says `config false` itself, so that deviations only
 * ever turn nodes into configuration, and those of several modules agree in any order.
 */
export function groupStatement(group: Group, writing: Writing): Statements {
  const types = addressTypes(group);
  const leaves = group.leaves.map((leaf) => leafStatement(leaf, types.get(leaf), writing));
  if (group.kind === 'augmentation') return augmentStatements(group, leaves, writing);
  const container = (...content: Statements[]) =>
    yang(
      'container',
      identifier(group.container),
      yang('config', 'false'),
      statusOf(group.status),
      content,
    );
  if (group.kind === 'scalars')
    return leaves.length > 0 && container(oidStatement(group.oid), leaves);
  const list = yang(
    'list',
    identifier(group.row.name),
    yang('key', keyNames(group)),
    statusOf(group.status),
    proseOf(group.row.prose),
    impliedStatement(group),
    oidStatement(group.oid),
    leaves,
  );
  if (group.table === group.row) return container(list);
  return container(proseOf(group.table?.prose), oidStatement(group.oid.slice(0, -1)), list);
}
