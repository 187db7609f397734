import { parse } from 'node:path';
import { InputError, quoted, type Diagnostic } from '../../../base/index.js';
import type { ModuleSource } from '../../yang/index.js';
import { formatOid, type Oid } from '../oid/oid.js';
import { groupObjects, type Group } from './group-objects.js';
import { ANY_TYPE, typeStatements } from './listed-types.js';
import { readObjectList, type ListedObject } from './read-object-list.js';

const SUFFIX_KEY = 'oid-suffix';

const IMPORTS = [
  'import ietf-inet-types { prefix inet; }',
  'import ietf-yang-smiv2 { prefix smiv2; }',
  'import ietf-yang-types { prefix yang; }',
  'import lockstep-smi { prefix smi; }',
];

const oidStatement = (oid: Oid) => `smiv2:oid "${formatOid(oid)}";`;

function block(head: string, lines: readonly string[]): string[] {
  return [`${head} {`, ...lines.map((line) => `  ${line}`), '}'];
}

function leafOf({ name, oid, type, access }: ListedObject): string[] {
  const maxAccess = /^no|notify/i.test(access) ? 'not-accessible' : 'read-only';
  return block(`leaf ${name}`, [
    typeStatements(type) ?? ANY_TYPE,
    `smiv2:max-access "${maxAccess}";`,
    oidStatement(oid),
  ]);
}

function containerOf({ oid, name, table, objects }: Group): string[] {
  const leaves = objects.flatMap(leafOf);
  if (table === undefined) return block(`container ${name}`, [oidStatement(oid), ...leaves]);
  const list = block(`list ${name}`, [
    `key ${SUFFIX_KEY};`,
    `smiv2:implied ${SUFFIX_KEY};`,
    oidStatement(oid),
    ...block(`leaf ${SUFFIX_KEY}`, [
      String.raw`type string { pattern '(0|[1-9][0-9]*)(\.(0|[1-9][0-9]*))*'; }`,
      'smi:syntax ObjectIdentifier;',
    ]),
    ...leaves,
  ]);
  return block(`container ${table}`, [oidStatement(oid.slice(0, -1)), ...list]);
}

function moduleNameOf(file: string): string {
  const name = parse(file)
    .name.replace(/[^\w-]+/g, '-')
    .replace(/-$/, '');
  return /^(?!xml)[a-z]/i.test(name) ? name : `MIB-${name}`;
}

function unknownTypes(file: string, groups: readonly Group[]): Diagnostic[] {
  const unknown = groups.flatMap(({ objects }) =>
    objects.filter(({ type }) => !typeStatements(type)),
  );
  const firstOfEach = new Map(unknown.toReversed().map((object) => [object.type, object]));
  return Array.from(firstOfEach.values(), ({ type, line }) => ({
    file,
    line,
    message: `the type ${quoted(type)} is not known, so any number or string is accepted; put its SMI base type in its place`,
  })).sort((a, b) => a.line - b.line);
}

/**
 * A read-only module, named after the file, from a CSV of names, OIDs and types. Such a list gives
 * no INDEX clauses, so a table's key is the rest of its instances' OIDs.
 */
export function translateObjectList(
  file: string,
  text: string,
  warn?: (diagnostic: Diagnostic) => void,
): ModuleSource {
  const rows = readObjectList(file, text);
  const groups = groupObjects(rows);
  if (groups.length === 0) {
    const message = 'lists no object with a type; it needs columns headed Name, OID and Type';
    throw new InputError({ file, message });
  }
  for (const diagnostic of unknownTypes(file, groups)) warn?.(diagnostic);
  const leaves = new Set(groups.flatMap((group) => group.objects));
  const name = moduleNameOf(file);
  const lines = block(`module ${name}`, [
    `namespace "urn:ietf:params:xml:ns:yang:smiv2:${name}";`,
    'prefix mib;',
    ...IMPORTS,
    ...block(`container ${name}`, ['config false;', ...groups.flatMap(containerOf)]),
    ...rows
      .filter((row) => !leaves.has(row))
      .map((row) => `smiv2:alias "${row.name}" { ${oidStatement(row.oid)} }`),
  ]);
  return { file, text: `${lines.join('\n')}\n` };
}
