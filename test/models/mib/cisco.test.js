// Our plain translation against the one that Cisco IOS XE publishes.
import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { test } from 'node:test';
import { translateMibs } from '../../../dist/models/mib/translate-mibs.js';
import { loadSchema, readModuleSources } from '../../../dist/models/yang/load-schema.js';
import { schemaPath } from '../../../dist/models/yang/lookup.js';
import { resolvedType } from '../../../dist/models/yang/values.js';
import { nodesIn, schemaOfTranslation } from '../../support/mibs.js';
import { needs, sharedPath } from '../../support/needs.js';

/** Each difference that remains, by a pattern for its lines, with the reason. */
const EXPLAINED = [
  [
    /^\/RFC1213-MIB:.*\/atEntry(\/atIfIndex_2)?:/,
    "Cisco's header names a patched source, which indexes atTable by atIfIndex twice; RFC 1213 has it once",
  ],
  [
    /^\/RMON2-MIB:.*\/(protocolDirType|probeCapabilities): ours bits, Cisco's binary$/,
    "Cisco's source is a patched 1996 revision with OCTET STRINGs here; the 2006 revision has BITS",
  ],
  [
    /^\/RMON2-MIB:.*\/serial\w+(String|Seq): ours binary, Cisco's string$/,
    "ControlString is a DisplayString in Cisco's 1996 revision, and a plain OCTET STRING in that of 2006",
  ],
];

function shapeOf(node) {
  if (node.kind === 'list') return `list ${node.keys.map(({ name }) => name).join(' ')}`;
  if (node.kind !== 'leaf') return node.kind;
  const type = resolvedType(node.type);
  return type.kind === 'integer' ? type.name : type.kind;
}

const shapesIn = (schema) =>
  new Map(nodesIn(schema.root).map((node) => [schemaPath(node), shapeOf(node)]));

test("paths, keys and base types equal Cisco's", needs('shared'), () => {
  const folder = sharedPath('yang', 'cisco-smiv2');
  const files = readdirSync(folder).map((file) =>
    ['ietf', 'cisco']
      .map((vendor) => sharedPath('mibs', vendor, basename(file, '.yang')))
      .find(existsSync),
  );
  const { modules, imports } = translateMibs({ files, searchPaths: [sharedPath('mibs', 'ietf')] });
  const plain = modules.filter(({ file }) => !file.endsWith('-config.yang'));
  const ours = shapesIn(schemaOfTranslation({ modules: plain, imports }));
  const theirs = shapesIn(
    loadSchema({ sources: readModuleSources(folder), searchPaths: [sharedPath('yang', 'ietf')] }),
  );
  const differences = [...new Set([...ours.keys(), ...theirs.keys()])]
    .filter((path) => ours.get(path) !== theirs.get(path))
    .map(
      (path) =>
        `${path}: ours ${ours.get(path) ?? 'absent'}, Cisco's ${theirs.get(path) ?? 'absent'}`,
    );
  assert.ok(theirs.size > 2000);
  assert.deepEqual(
    differences.filter((line) => !EXPLAINED.some(([pattern]) => pattern.test(line))),
    [],
  );
  assert.deepEqual(
    EXPLAINED.filter(([pattern]) => !differences.some((line) => pattern.test(line))),
    [],
  );
});
