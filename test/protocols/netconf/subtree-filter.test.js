import assert from 'node:assert/strict';
import { test } from 'node:test';
import { branchFromJson, branchToJson } from '../../../dist/codec/json/json.js';
import { pruned } from '../../../dist/data/nodes.js';
import { MappedList } from '../../../dist/data/overlay/mapped-list.js';
import { mayTouch, subtreeFilter } from '../../../dist/codec/xml/subtree/subtree-filter.js';
import { runNow } from '../../../dist/base/work/work.js';
import { parseXml } from '../../../dist/base/xml/parse-xml.js';
import { serializeElement } from '../../../dist/base/xml/serialize.js';
import { findSchemaNode } from '../../support/find-schema-node.js';
import { schemaOf } from '../../support/schema.js';

const schema = schemaOf(
  `module a { yang-version 1.1; namespace "urn:a"; prefix a;
    identity kind; identity human { base kind; }
    container top {
      list user {
        key "site id";
        leaf site { type string; } leaf id { type uint8; } leaf name { type string; }
        leaf kind { type identityref { base kind; } }
        leaf-list group { type string; }
        container desk { leaf floor { type int8; } leaf phone { type string; } }
      }
      list step { key n; ordered-by user; leaf n { type uint8; } }
      list event { config false; leaf text { type string; } leaf level { type uint8; } }
      leaf note { type string; }
    }
    list row { key n; leaf n { type uint32; } leaf v { type uint32; } }
    leaf mode { type string; }
    anydata blob;
  }`,
  `module b { namespace "urn:b"; prefix b; import a { prefix a; }
    container top { leaf note { type string; } }
    augment /a:top { leaf note { type string; } }
  }`,
);

const ann = {
  site: 'x',
  id: 1,
  name: 'ann',
  kind: 'a:human',
  group: ['dev', 'ops'],
  desk: { floor: 1, phone: '11' },
};
const bob = { site: 'x', id: 10, name: '  hi ', group: ['ops'], desk: { floor: 2 } };
const cy = { site: 'y', id: 1, name: 'cy' };
const event = [
  { text: 'z', level: 1 },
  { text: 'a', level: 2 },
  { text: 'z', level: 1 },
];
const top = {
  user: [ann, bob, cy],
  step: [{ n: 3 }, { n: 1 }, { n: 2 }],
  event,
  note: 'A',
  'b:note': 'B',
};
const DATA = { 'a:top': top, 'a:mode': 'on', 'b:top': { note: 'C' } };
const root = branchFromJson(schema.root, DATA, schema);

const filterOf = (xml) =>
  parseXml(
    `<filter xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" xmlns:z="urn:a">${xml}</filter>`,
  );
const filtered = (xml, tree = root) => runNow(subtreeFilter(tree, filterOf(xml), schema));
const inTop = (xml) => `<top xmlns="urn:a">${xml}</top>`;
const user = (...entries) => inTop(entries.map((xml) => `<user>${xml}</user>`).join(''));
const users = (...rows) => ({ 'a:top': { user: rows } });
const part = (row, more) => ({ site: row.site, id: row.id, ...more });

const CASES = [
  ['an empty filter', '', {}],
  ['a selection node', '<top xmlns="urn:a">\n </top>', { 'a:top': top }],
  ['an unknown namespace', '<top xmlns="urn:c"/>', {}],
  ['an unknown node', inTop('<nobody/>'), {}],
  [
    'no namespace',
    '<top xmlns=""><note/></top>',
    { 'a:top': { note: 'A', 'b:note': 'B' }, 'b:top': { note: 'C' } },
  ],
  ["NETCONF's inherited namespace", '<mode/>', { 'a:mode': 'on' }],
  ['a content match in any namespace', '<top xmlns=""><note>B</note></top>', { 'a:top': top }],
  ['an augmenting namespace', inTop('<note xmlns="urn:b"/>'), { 'a:top': { 'b:note': 'B' } }],
  ['an attribute match', '<top xmlns="urn:a" z:colour="red"/>', {}],
  ['a content match alone', user('<name>ann</name>'), users(ann)],
  ['two content matches, one wrong', user('<name>ann</name><id>10</id>'), {}],
  ['one leaf matched twice', user('<name>ann</name><name>cy</name>'), {}],
  ['a content match on an unknown node', user('<name>ann</name><age>3</age>'), {}],
  ['a content match on a container', user('<desk>1</desk>'), {}],
  ['a value outside the type', user('<id>many</id>'), {}],
  ['keys out of order and not canonical', user('<id> 010 </id><site>\nx\n</site>'), users(bob)],
  ['some of the keys', user('<id>1</id>'), users(ann, cy)],
  ['all keys and a wrong leaf', user('<site>x</site><id>1</id><name>cy</name>'), {}],
  ['a string with outer spaces', user('<name>  hi </name>'), users(bob)],
  ['an identity under another prefix', user('<kind>z:human</kind>'), users(ann)],
  ['a selection in every entry', user('<kind/>'), users(part(ann, { kind: 'a:human' }))],
  ['a key as the selection', user('<id/>'), users(part(ann), part(bob), part(cy))],
  ['a match whose selection is absent', user('<name>cy</name><desk/>'), users(cy)],
  ['a nested match', user('<desk><floor>2</floor></desk>'), users(part(bob, { desk: bob.desk }))],
  ['containment of a leaf', user('<name><first/></name>'), {}],
  ['a leaf-list match alone', user('<group>dev</group>'), users(ann)],
  [
    'a leaf-list match and a selection',
    user('<group>dev</group><id/>'),
    users(part(ann, { group: ['dev'] })),
  ],
  ['two leaf-list matches', user('<group>ops</group><group>dev</group>'), users(ann)],
  [
    'overlapping selections',
    user('<id>1</id><site>x</site><desk><phone/></desk>') +
      user('<name>ann</name><desk><floor/></desk>'),
    users(part(ann, { name: 'ann', desk: ann.desk })),
  ],
  ['a whole entry and a part of it', user('<name>ann</name><id/>', '<name>ann</name>'), users(ann)],
  [
    'entries asked out of order',
    user('<site>y</site><id>1</id>', '<site>x</site><id>1</id>'),
    users(ann, cy),
  ],
  [
    'a user-ordered list',
    inTop('<step><n>2</n></step><step><n>3</n></step>'),
    { 'a:top': { step: [{ n: 3 }, { n: 2 }] } },
  ],
  [
    'a list without keys',
    inTop('<event><text/></event>'),
    { 'a:top': { event: event.map(({ text }) => ({ text })) } },
  ],
  ['a match at the top', '<mode xmlns="urn:a">on</mode>', { 'a:top': top, 'a:mode': 'on' }],
  [
    'a failed match in another namespace',
    '<z:mode>off</z:mode><z:top/><top xmlns="urn:b"/>',
    { 'b:top': DATA['b:top'] },
  ],
];

function* nodesIn(branch) {
  for (const node of branch.schema.children) {
    const slot = branch.slots[node.slot];
    if (slot === undefined) continue;
    yield node;
    if (node.kind === 'container') yield* nodesIn(slot);
    if (node.kind === 'list') for (const entry of slot.values()) yield* nodesIn(entry);
  }
}

for (const [name, xml, expected] of CASES) {
  test(`subtree filter: ${name}`, () => {
    assert.deepEqual(branchToJson(filtered(xml)), expected);
    const missed = [...nodesIn(filtered(xml))].filter(
      (n) => !n.isKey && !mayTouch(filterOf(xml), n),
    );
    assert.deepEqual(
      missed.map((node) => node.name),
      [],
    );
  });
}

test('mayTouch rules out what a filter cannot reach', () => {
  const filter = filterOf(user('<id>1</id><desk/>'));
  const touches = (path) => mayTouch(filter, findSchemaNode(schema, path));
  const paths = ['/a:top', '/a:top/user/desk/floor', '/a:top/user/name', '/a:top/step', '/b:top'];
  assert.deepEqual(paths.map(touches), [true, true, false, false, false]);
});

test('mayTouch does not read all of a long filter', () => {
  const [mode] = filterOf('<z:mode/>').children;
  const endless = function* () {
    for (let n = 0; n < 1000; n++) yield mode;
    assert.fail('read too far');
  };
  assert.ok(mayTouch({ children: endless() }, findSchemaNode(schema, '/b:top')));
});

test('a selected subtree is shared, not copied', () => {
  const { slot } = findSchemaNode(schema, '/a:top');
  assert.equal(filtered(inTop('')).slots[slot], root.slots[slot]);
});

test('keys are looked up, and any other match reads the list once', () => {
  const { slot } = findSchemaNode(schema, '/a:row');
  const numbers = Array.from({ length: 3000 }, (_, n) => n);
  const rows = branchFromJson(schema.root, { 'a:row': numbers.map((n) => ({ n, v: n })) }, schema);
  let reads = 0;
  const counted = new MappedList(rows.slots[slot], (entry) => (reads++, entry), []);
  const tree = pruned(rows, rows.slots.with(slot, counted));
  const ask = (leaf) =>
    numbers
      .slice(2000)
      .map((n) => `<z:row><z:${leaf}>${n}</z:${leaf}></z:row>`)
      .join('');
  assert.deepEqual([filtered(ask('n'), tree).slots[slot].size, reads], [1000, 1000]);
  assert.deepEqual([filtered(ask('v'), tree).slots[slot].size, reads], [1000, 4000]);
});

test('a filter reaches into anydata', () => {
  const slots = [];
  const { slot } = findSchemaNode(schema, '/a:blob');
  const content = '<p k="1"><q>1</q><r>x</r><s/></p><p k="2"><q>2</q></p>';
  slots[slot] = { element: parseXml(`<blob xmlns="urn:a">${content}</blob>`) };
  const inside = (xml) => {
    const found = filtered(`<blob xmlns="urn:a">${xml}</blob>`, pruned(root, slots)).slots[slot];
    return found && serializeElement(found.element).replace(/^<blob[^>]*>|<\/blob>$/g, '');
  };
  assert.equal(inside('<p><q>1</q><r/></p>'), '<p k="1"><q>1</q><r>x</r></p>');
  assert.equal(inside('<p k="2"/>'), '<p k="2"><q>2</q></p>');
  assert.equal(inside('<p><q>3</q></p>'), undefined);
});
