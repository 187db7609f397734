import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { editAsXml } from '../../dist/codec/files/edit-as-xml.js';
import { readDataFile } from '../../dist/codec/files/read-data-file.js';
import { schema, shown } from '../data/fixture.js';
import { shippedSchema } from '../support/schema.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { fromYaml, jsonOf, treeOf } from './support.js';

function read(name, text, options) {
  return readDataFile(join(temporaryFolder({ [name]: text }), name), schema, options);
}

const yaml = (members) => JSON.parse(jsonOf(treeOf(fromYaml(`t:top:\n  ${members}`))))['t:top'];

test('YAML keeps text as it was typed', () => {
  for (const a of [
    '007',
    '1.10',
    'no',
    '65000:1',
    '1e3',
    '0x1F',
    '2024-01-02',
    '12345678901234567890123',
  ]) {
    assert.deepEqual(yaml(`a: ${a}`), { a });
    assert.deepEqual(yaml(`either: ${a}`), { either: a });
  }
  assert.deepEqual(yaml('big: 18446744073709551615'), { big: '18446744073709551615' });
});

test("YAML's spellings count where the type calls for them", () => {
  assert.deepEqual(yaml('n: 010'), { n: 10 });
  assert.deepEqual(yaml('n: 0x1F'), { n: 31 });
  assert.deepEqual(yaml('n: "5"'), { n: 5 });
  for (const empty of ['', '~', '[null]'])
    assert.deepEqual(yaml(`flag: ${empty}`), { flag: [null] });
  assert.deepEqual(yaml('on:'), { on: {} });
  assert.deepEqual(yaml('row: [&first {id: 1, v: x}, {<<: *first, id: 2}]').row[1], {
    id: 2,
    v: 'x',
  });
});

test('YAML takes the readable forms of MIB values', () => {
  const mibs = shippedSchema();
  const text = `
    MPLS-L3VPN-STD-MIB:MPLS-L3VPN-STD-MIB:
      mplsL3VpnVrfTable:
        mplsL3VpnVrfEntry:
          - { mplsL3VpnVrfName: blue, mplsL3VpnVrfRD: 65000:1 }
          - { mplsL3VpnVrfName: !!binary blue }`;
  const xml = editAsXml(text, 'vrf.yaml', 'yaml', mibs);
  assert.match(
    xml,
    /<mplsL3VpnVrfName>Ymx1ZQ==<.*<mplsL3VpnVrfRD>NjUwMDA6MQ==<.*<mplsL3VpnVrfName>blue</,
  );
});

test('an edit for another device keeps its RowStatus, and has its keys first', () => {
  const text = 'top:\n  row: [{status: createAndGo, id: 1}]\n  n:\n  "@n": {operation: delete}';
  assert.equal(
    editAsXml(text, 'edit.yaml', 'yaml', schema),
    '<top xmlns="urn:t"><row><id>1</id><status>createAndGo</status></row><n nc:operation="delete" xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0"/></top>',
  );
});

const laughs = Array.from(
  { length: 12 },
  (_, n) => `l${n + 1}: &l${n + 1} [${`*l${n},`.repeat(9)}]`,
);

for (const [name, text, message] of [
  [
    'a.yaml',
    'top:\n  n: 100\n  m: 1',
    /a\.yaml:2: \/t:top\/n: "100" is outside.*\n.*a\.yaml:3: .*no node "m"/,
  ],
  ['a.yaml', 'top:\n  a: null', /:2: .*a has no value/],
  ['a.yaml', 'top:\n  a: [x]', /:2: .*put it in quotes/],
  ['a.yaml', 'top:\n  a: !important', /:2: .*YAML tag/],
  ['a.yaml', 'top:\n  a: x\n  a: y', /:3: "a" is given twice/],
  ['a.yaml', 'top:\n  @: {operation: merge}', /:2: .*needs quotes/],
  ['a.yaml', 'top: &a\n  box: *a', /:2: the alias/],
  ['a.yaml', `l0: &l0 x\n${laughs.join('\n')}`, /aliases stand for more/],
  ['a.yaml', 'top: {}\n---\nmotd: x', /:2: a second document/],
  ['a.yml', '# nothing', /holds no data/],
  [
    'a.json',
    '{"t:top": {\n"row": [\n{"id": 1},\n{"id": "2"}]}}',
    /a\.json:4: .*number without quotes/,
  ],
  ['a.json', '{"t:top": {\n"a": "x",\n}}', /a\.json:3: not valid JSON/],
  ['a.json', '{"t:top": {"count": 1}}', /state data/],
  ['a.json', '[]', /must be an object/],
]) {
  test(`names the place in ${JSON.stringify(text.slice(0, 40))}`, () => {
    assert.throws(() => read(name, text), { name: 'InputError', message });
  });
}

test('a file is known by its content, however it was saved', () => {
  for (const [name, text] of [
    ['saved', '{"t:top": {"a": "é"}}'],
    ['saved.txt', '# lab\r\ntop:\r\n  a: é\r\n'],
    ['saved.JSON', Buffer.from('\ufeff{"t:top": {"a": "é"}}', 'utf16le')],
    ['reply.json', '{"ietf-restconf:data": {"t:top": {"a": "é", "count": 1}}}'],
    ['saved.yaml', '---\nconfig:\n  top: {a: é}\n---\n'],
  ]) {
    assert.equal(shown(read(name, text)), '<a>é</a>', name);
  }
});

test("a router's own attributes and comments are left out, with a warning", () => {
  const warnings = [];
  const saved = `<data xmlns:junos="http://xml.juniper.net/junos/22.4R0/junos">
    <top xmlns="urn:t" junos:changed-seconds="1"><junos:comment>/* x */</junos:comment><a tags="t">r1</a></top></data>`;
  assert.equal(shown(read('a.xml', saved, { warn: (it) => warnings.push(it) })), '<a>r1</a>');
  assert.equal(warnings.length, 1);
  assert.match(warnings[0].message, /left out: "changed-seconds", "comment", "tags"/);
  const slip = '<top xmlns="urn:t" xmlns:nc="urn:typo" nc:operation="merge"/>';
  assert.throws(() => read('a.xml', slip), /its namespace is urn:ietf/);
});
