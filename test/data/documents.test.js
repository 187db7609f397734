import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { branchFromJson, branchToJson } from '../../dist/codec/json/json.js';
import { mergeTrees } from '../../dist/data/merge-trees.js';
import { readDataFile } from '../../dist/codec/files/read-data-file.js';
import { readData } from '../../dist/codec/xml/read-data.js';
import { readParameters } from '../../dist/codec/xml/read-parameters.js';
import { writeData } from '../../dist/codec/xml/write-data.js';
import { runNow } from '../../dist/base/work/work.js';
import { parseXml } from '../../dist/base/xml/parse-xml.js';
import { schemaOf } from '../support/schema.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { assertRefused, config, hops, row, schema, shown, top, treeOf, xmlOf } from './fixture.js';

const BASE = 'xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"';
const fromFile = (text, options) =>
  readDataFile(join(temporaryFolder({ 'f.xml': text }), 'f.xml'), schema, options);
const state = (xml) => runNow(readData(config(top(xml)), schema, { state: true }));
const fromJson = (content) => branchFromJson(schema.root, { 't:top': content }, schema);

test('a file may be bare elements, a config, data or a saved reply', () => {
  const data = `<motd xmlns="urn:t">é</motd>${top('<a>1</a>')}`;
  for (const text of [
    data,
    `<config>${data}</config>`,
    `<data ${BASE}>${data}</data>`,
    `<rpc-reply ${BASE} message-id="1"><data>${data}</data></rpc-reply>]]>]]>\n`,
    Buffer.from(`\ufeff${data}`, 'utf16le'),
  ]) {
    assert.equal(xmlOf(fromFile(text)), data);
  }
});

test('every mistake in a file is told with its line', () => {
  const text = top(
    `\n<n>0</n>\n${row(1)}\n${row('01')}\n<count>1</count>\n<a operation="delete"/>`,
  );
  assert.throws(
    () => fromFile(text),
    ({ name, diagnostics }) => {
      assert.deepEqual([name, ...diagnostics.map(({ line }) => line)], ['InputError', 2, 4, 5, 6]);
      assert.match(diagnostics[1].message, /row\[id='1'\].*given twice/);
      return true;
    },
  );
  assert.throws(() => fromFile('<a>\n</b>'), { name: 'InputError', message: /f\.xml:2: / });
  assert.throws(() => fromFile(`<rpc-reply ${BASE}><ok/></rpc-reply>`), {
    name: 'InputError',
    message: /no <data>/,
  });
});

test('state may repeat itself, and keeps what configuration may not have', () => {
  const lines = '<log><line>b</line></log><log><line>a</line></log><log><line>a</line></log>';
  const xml = `<count>1</count><samples>1</samples><samples>1</samples>${lines}${row(1, '<status>notReady</status>')}`;
  assert.equal(shown(state(xml)), xml);
});

test('trees merge, and the later one wins', () => {
  const a = state(`<a>1</a><log/>${row(1, '<v>1</v>')}${hops('b')}<c1>1</c1>`);
  const b = state(`<a>2</a><log/>${row(1, '<w>2</w>')}${hops('a')}<d1>2</d1>`);
  assert.equal(
    shown(mergeTrees(a, b)),
    `<a>2</a><log></log><log></log>${row(1, '<v>1</v><w>2</w>')}${hops('ba')}<d1>2</d1>`,
  );
});

test('parameters may be unqualified, and anyxml keeps its element', () => {
  const { input } = schema.root.operations.find(({ name }) => name === 'go');
  const read = (xml) =>
    runNow(readParameters(parseXml(`<t:go xmlns:t="urn:t">${xml}</t:go>`), input, schema));
  const [speed, content] = read('<config type="x"><any/></config><t:speed>03</t:speed>').slots;
  assert.deepEqual([speed, content.element.attributes[0].value], ['3', 'x']);
  assertRefused(() => read('<sped>1</sped>'), {
    tag: 'unknown-element',
    message: /did you mean speed/,
  });
  assertRefused(() => read('<speed xmlns="urn:other">1</speed>'), { tag: 'unknown-namespace' });
  assertRefused(() => read('<speed operation="merge">1</speed>'), { tag: 'unknown-attribute' });
  assertRefused(() => read('<target><running/><startup/></target>'), { tag: 'bad-element' });
});

test('the writer indents, tags and keeps prefixes apart', () => {
  const root = treeOf('<n>7</n><kind>fast</kind>');
  const attribute = { prefix: 't', namespace: 'urn:o', name: 'o', value: '"' };
  const options = {
    indent: true,
    tagDefaults: ({ path }) => path[1].schema.name === 'n',
    attributes: ({ schema }) => (schema.name === 'kind' ? [attribute] : undefined),
  };
  assert.deepEqual(xmlOf(root, options).split('\n'), [
    '<top xmlns="urn:t">',
    '  <n wd:default="true" xmlns:wd="urn:ietf:params:xml:ns:netconf:default:1.0">7</n>',
    '  <kind t_:o="&quot;" xmlns:t="urn:t" xmlns:t_="urn:o">t:fast</kind>',
    '</top>',
    '',
  ]);
});

test('large data is written in pieces', () => {
  const xml = `<a>${'x'.repeat(500_000)}</a>${Array.from({ length: 20_000 }, (_, n) => row(n)).join('')}`;
  const pieces = [...writeData(treeOf(xml), schema)];
  assert.equal(pieces.join(''), top(xml));
  assert.ok(pieces.every(({ length }) => length < 140_000));
});

test('a piece may end between the leaves of a wide entry', () => {
  const names = Array.from({ length: 12 }, (_, n) => `c${n}`);
  const wide = schemaOf(`module w { namespace "urn:w"; prefix w;
    list r { key c0; ${names.map((name) => `leaf ${name} { type string; }`).join(' ')} } }`);
  const entry = (letter) =>
    `<r xmlns="urn:w">${names.map((name) => `<${name}>${letter.repeat(30_000)}</${name}>`).join('')}</r>`;
  const xml = entry('a') + entry('b');
  const pieces = [...writeData(runNow(readData(config(xml), wide)), wide)];
  assert.equal(pieces.join(''), xml);
  assert.ok(pieces.every(({ length }) => length < 140_000));
});

test('JSON has the shapes of RFC 7951', () => {
  const json = JSON.parse(
    `{"n":7,"flag":[null],"kind":"u:slow","__proto__":"p","either":true,"big":"18446744073709551615","row":[{"id":1}],"hop":["b","a"],"page":"a &amp; b","u:a":"u"}`,
  );
  assert.deepEqual(branchToJson(fromJson(json)), { 't:top': json });
  const loose = {
    n: '07',
    flag: true,
    a: undefined,
    kind: 'fast',
    either: 5,
    big: 2n ** 63n,
    blob: { 'u:x': [1, '<'] },
  };
  assert.deepEqual(branchToJson(fromJson(loose))['t:top'], {
    n: 7,
    flag: [null],
    kind: 't:fast',
    either: 5,
    big: '9223372036854775808',
    blob: '<x xmlns="urn:u">1</x><x xmlns="urn:u">&lt;</x>',
  });
});

for (const [json, message] of [
  [{ n: 0 }, /^\/t:top\/n: .*1\.\.99/],
  [{ flagg: true }, /did you mean flag/],
  [{ big: 2 ** 60 }, /give a bigint/],
  [{ row: { id: 1 } }, /give an array/],
  [{ row: [{ v: 'x' }] }, /lacks its key id/],
  [{ row: [{ id: 1 }, { id: '01' }] }, /given twice/],
  [{ c1: 'x', d1: 'y' }, /one case of choice how/],
  [{ page: '<a>' }, /not closed/],
]) {
  test(`JSON ${JSON.stringify(json)} is refused`, () =>
    assertRefused(() => fromJson(json), { message }));
}
