import { join } from 'node:path';
import { translateMibs } from '../../dist/models/mib/translate-mibs.js';
import { loadSchema } from '../../dist/models/yang/load-schema.js';
import { repoPath } from './needs.js';
import { temporaryFolder } from './temporary-folder.js';

const IMPORTS = `IMPORTS OBJECT-TYPE, enterprises, Integer32, Unsigned32, IpAddress FROM SNMPv2-SMI
  DisplayString, RowStatus, RowPointer, StorageType, TruthValue, MacAddress FROM SNMPv2-TC`;

/** ACME-MIB, with `body` from line 5 on, under the node `acme` (1.3.6.1.4.1.9999). */
export const acmeMib = (body, imports = '') =>
  `ACME-MIB DEFINITIONS ::= BEGIN\n${IMPORTS} ${imports};\nacme OBJECT IDENTIFIER ::= { enterprises 9999 }\n${body}\nEND\n`;

/** An OBJECT-TYPE on one line. */
export function object(
  name,
  syntax,
  oid,
  { access = 'read-create', clauses = '', description = '' } = {},
) {
  return `${name} OBJECT-TYPE SYNTAX ${syntax} MAX-ACCESS ${access} STATUS current DESCRIPTION "${description}" ${clauses} ::= { ${oid} }\n`;
}

/** `${stem}Table` at `acme arc`. Each column is `[name, syntax, options]`. */
export function table(stem, arc, index, columns) {
  const access = 'not-accessible';
  return [
    object(`${stem}Table`, `SEQUENCE OF X${stem}`, `acme ${arc}`, { access }),
    object(`${stem}Entry`, `X${stem}`, `${stem}Table 1`, { access, clauses: index }),
    `X${stem} ::= SEQUENCE { ${columns.map(([name]) => `${name} INTEGER`).join(', ')} }\n`,
    ...columns.map(([name, syntax, options], at) =>
      object(name, syntax, `${stem}Entry ${at + 1}`, options),
    ),
  ].join('');
}

export function schemaOfTranslation({ modules, imports }) {
  return loadSchema({
    sources: modules,
    importOnly: imports,
    searchPaths: [repoPath('yang', 'protocol')],
  });
}

/** Translates `text`, saved as `acme.txt` beside the files `others`. Warnings are `line: message`. */
export function translate(text, others = {}, options = {}) {
  const folder = temporaryFolder({ 'acme.txt': text, ...others });
  const warnings = [];
  const warn = ({ line, message }) => warnings.push(`${line}: ${message}`);
  const translation = translateMibs({ files: [join(folder, 'acme.txt')], warn, ...options });
  return { ...translation, warnings };
}

/** Every data node and notification below `parent`. */
export function nodesIn(parent) {
  const own = [...(parent.children ?? []), ...(parent.notifications ?? [])];
  return own.flatMap((node) => [node, ...nodesIn(node)]);
}

export const nodeNamed = (schema, name) => nodesIn(schema.root).find((node) => node.name === name);
