import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { branchFromJson, branchToJson } from '../../dist/codec/json/json.js';
import { writeJson } from '../../dist/codec/json/write-json.js';
import { xmlDocument } from '../../dist/codec/xml/xml-source.js';
import { buildTree } from '../../dist/data/edit/build/build.js';
import { assertRefused, config, MODULES, schema, shown, top, xmlOf } from '../data/fixture.js';
import { needs } from '../support/needs.js';
import { seeded } from '../support/seeded.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { fromJson, jsonOf, treeOf } from './support.js';

const read = (members) => treeOf(fromJson(`{"t:top": {${members}}}`));
const again = (members) => JSON.parse(jsonOf(read(members)))['t:top'];
const fromXml = (xml) => treeOf(xmlDocument(config(top(xml)), schema));

const EVERY_KIND = `<a>"é\\\n</a><n>9</n><flag/><kind xmlns:u="urn:u">u:slow</kind><either>true</either>
  <where xmlns:x="urn:t">/x:top/x:row[x:id='-1']/x:v</where><big>18446744073709551615</big><on/>
  <row><id>-1</id><v>7</v></row><pair><p>z</p><q>1.50</q></pair><pair><p>a</p><q>2</q></pair>
  <hop>b</hop><hop>a</hop><a xmlns="urn:u">other</a>`;

test('yanglint writes the same JSON, and reads ours', needs('yanglint'), () => {
  const folder = temporaryFolder();
  const save = (name, text) => (writeFileSync(join(folder, name), text), name);
  const modules = MODULES.map((text) => save(`${/module (\S+)/.exec(text)[1]}.yang`, text));
  const converted = (file) => {
    const options = ['-t', 'config', '-f', 'json', ...modules, file];
    return execFileSync('yanglint', options, { cwd: folder, encoding: 'utf8' });
  };
  const root = fromXml(EVERY_KIND);
  const ours = jsonOf(root, schema, { indent: true });
  const theirs = converted(save('data.xml', xmlOf(root)));
  assert.deepEqual(JSON.parse(ours), JSON.parse(theirs));
  assert.equal(converted(save('data.json', ours)), theirs);
  assert.equal(xmlOf(treeOf(fromJson(theirs))), xmlOf(root));
});

test('RowStatus acts as it does in XML', () => {
  assert.equal(
    shown(read('"row": [{"status": "createAndGo", "id": 1}]')),
    '<row><id>1</id><status>active</status></row>',
  );
});

test('the JSON type picks the member of a union', () => {
  for (const either of ['007', 7, '7', true, 'true', 'yes', '300']) {
    assert.deepEqual(again(`"either": ${JSON.stringify(either)}`), { either });
  }
  assertRefused(() => read('"either": 300'), { message: /outside the range/ });
  const lenient = { 't:top': { either: '007' } };
  assert.deepEqual(branchToJson(branchFromJson(schema.root, lenient, schema)), lenient);
});

for (const [members, tag, message] of [
  ['"n": "5"', 'invalid-value', /takes a number without quotes, but has the string "5"/],
  ['"n": 5.5', 'invalid-value', /not an integer/],
  ['"big": 5', 'invalid-value', /takes a string in quotes/],
  ['"a": 5', 'invalid-value', /takes a string/],
  ['"a": null', 'invalid-value', /but has null/],
  ['"a": "\\ud800"', 'invalid-value', /cannot carry/],
  ['"flag": true', 'invalid-value', /takes \[null\]/],
  ['"kind": "slow"', 'invalid-value', /module u/],
  ['"a": "x", "t:a": "y"', 'bad-element', /given twice/],
  ['"row": {"id": 1}', 'bad-element', /takes an array/],
  ['"row": [1]', 'bad-element', /an entry of row must be an object/],
  ['"row": [{"v": "x"}]', 'missing-element', /lacks its key id/],
  ['"rows": []', 'unknown-element', /did you mean row/],
  ['"box": []', 'bad-element', /must be an object/],
  ['"zz:a": "x"', 'unknown-namespace', /write it as a or u:a/],
  ['"c1": "x", "d1": "y"', 'bad-element', /different cases/],
  ['"@a": {}', 'bad-element', /not beside it/],
  ['"box": {}, "@box": {}', 'bad-element', /goes inside it/],
  ['"hop": ["a"], "@hop": [null, {}]', 'bad-element', /more entries/],
  ['"@": {"operation": "merge"}', 'unknown-attribute', /write it as ietf-netconf:operation/],
  ['"blob": "<p/>"', 'invalid-value', /must be an object/],
  ['"blob": {"a b": 1}', 'invalid-value', /not a name/],
]) {
  test(`refuses ${members}`, () => assertRefused(() => read(members), { tag, message }));
}

test('a top-level name needs its module', () => {
  assertRefused(() => treeOf(fromJson('{"top": {}}')), { message: /write it as t:top/ });
});

test('anydata is JSON in JSON, and XML in XML', () => {
  const blob = { 'u:p': { n: 5, s: 'x', list: [{ k: 1 }, { k: 2 }], on: [null] } };
  const xml =
    '<p xmlns="urn:u"><n>5</n><s>x</s><list><k>1</k></list><list><k>2</k></list><on/></p>';
  assert.equal(shown(read(`"blob": ${JSON.stringify(blob)}`)), `<blob xmlns="urn:t">${xml}</blob>`);
  assert.deepEqual(JSON.parse(jsonOf(fromXml(`<blob>${xml}</blob>`))), { 't:top': { blob } });
});

test('anydata that a model describes follows that model', () => {
  const xml =
    '<blob><top><a>5</a><kind xmlns:p="urn:u">p:slow</kind><row><id>1</id></row></top></blob>';
  const blob = { top: { a: '5', kind: 'u:slow', row: [{ id: 1 }] } };
  assert.deepEqual(JSON.parse(jsonOf(fromXml(xml))), { 't:top': { blob } });
  assert.deepEqual(again(`"blob": ${JSON.stringify(blob)}`), { blob });
});

test('any JSON in anyxml comes back as it was, also by way of XML', () => {
  const names = fc.constantFrom('p', 'q', 'other:p');
  const scalars = fc.constantFrom('5', 5, 1.5, 2 ** 40, true, 'true', '', ' ', 'u:x', '<&>\r', [
    null,
  ]);
  const { data } = fc.letrec((tie) => ({
    data: fc.dictionary(fc.constantFrom('p', 'q'), tie('value'), { maxKeys: 2 }),
    entry: fc.oneof({ maxDepth: 3 }, scalars, tie('data')),
    value: fc.oneof(tie('entry'), fc.array(tie('entry'), { maxLength: 2 })),
  }));
  fc.assert(
    fc.property(fc.oneof(fc.jsonValue(), fc.dictionary(names, data)), (value) => {
      const root = read(`"page": ${JSON.stringify(value)}`);
      const expected = JSON.parse(JSON.stringify({ 't:top': { page: value } }));
      assert.deepEqual(JSON.parse(jsonOf(fromXml(shown(root)))), expected);
    }),
    seeded(400),
  );
});

test('defaults are tagged as RFC 8040 shows', () => {
  const json = jsonOf(read('"n": 7, "hop": ["a", "7"]'), schema, {
    tagDefaults: ({ value }) => value === '7',
  });
  const tag = { 'ietf-netconf-with-defaults:default': true };
  assert.deepEqual(JSON.parse(json)['t:top'], {
    n: 7,
    '@n': tag,
    hop: ['a', '7'],
    '@hop': [null, tag],
  });
});

test('a large list is read with pauses and written in pieces', () => {
  const row = Array.from({ length: 20_000 }, (_, id) => ({ id, v: 'some text' }));
  const text = JSON.stringify({ 't:top': { row } });
  const work = buildTree(fromJson(text), schema);
  let [pauses, step] = [0, work.next()];
  for (; !step.done; step = work.next()) pauses++;
  const pieces = [...writeJson(step.value, schema)];
  assert.ok(pauses > 500);
  assert.ok(pieces.length > 5 && pieces.every(({ length }) => length < 70_000));
  assert.equal(pieces.join(''), text);
});
