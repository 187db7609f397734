import assert from 'node:assert/strict';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { findSchemaNode } from '../../support/find-schema-node.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { load, moduleText, refusalOf, sourcesOf } from './modules.js';

const PADDING = `/* ${' '.repeat(2_000_000)} */`;
const importOnly = sourcesOf([moduleText('o', 'leaf target { type int8; }')]);
const large = (type) =>
  moduleText(
    'm',
    `import o { prefix o; } feature f; ${PADDING} container c { container d {
       leaf r { type leafref { path /o:target; } } leaf w { type int8; when ". = 1"; }
       container e { if-feature f; leaf x { type ${type}; } } } }`,
  );

function outcome(text, options) {
  const told = [];
  const tell = (report) => told.push(report);
  const onFault = options.lenient ? tell : undefined;
  const schema = load([text], { importOnly, nodesAtStart: -1, warn: tell, onFault, ...options });
  const target = findSchemaNode(schema, '/m:c/d/r').type.target.name;
  const type = findSchemaNode(schema, '/m:c/d/e/x')?.type.kind;
  return { told, target, type, prints: [schema.fingerprint, schema.userFingerprint] };
}

const entriesIn = (folder) => readdirSync(folder).map((name) => join(folder, name));

test('a later load reads what the first one found, and comes to the same', () => {
  for (const options of [{}, { lenient: true }]) {
    const cacheFolder = temporaryFolder();
    const text = large(options.lenient ? 'gone' : 'int8');
    const expected = outcome(text, options);
    assert.notEqual(expected.told.length, 0);
    assert.deepEqual(outcome(text, { ...options, cacheFolder }), expected);
    const [entry] = entriesIn(cacheFolder);
    const { ino } = statSync(entry);
    assert.deepEqual(outcome(text, { ...options, cacheFolder }), expected);
    assert.equal(statSync(entry).ino, ino);
  }
});

test('other text, features or strictness are checked anew', () => {
  const cacheFolder = temporaryFolder();
  const { prints } = outcome(large('int8'), { cacheFolder });
  assert.match(refusalOf(() => outcome(large('gone'), { cacheFolder })).message, /no typedef gone/);
  outcome(large('gone'), { cacheFolder, lenient: true });
  assert.match(refusalOf(() => outcome(large('gone'), { cacheFolder })).message, /no typedef gone/);
  const features = new Map([['m', []]]);
  assert.notDeepEqual(outcome(large('int8'), { cacheFolder, features }).prints, prints);
});

test('a damaged entry and a folder that cannot be made change nothing', () => {
  const cacheFolder = temporaryFolder();
  const expected = outcome(large('int8'), { cacheFolder });
  const [entry] = entriesIn(cacheFolder);
  writeFileSync(entry, 'x\n{"reports":[]}');
  assert.deepEqual(outcome(large('int8'), { cacheFolder }), expected);
  assert.deepEqual(outcome(large('int8'), { cacheFolder: join(entry, 'below') }), expected);
});
