// List entries that hold containers and lists: bulk edits and starts have short cuts for them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { readEdit } from '../../dist/codec/xml/read-edit.js';
import { emptyRoot, revealInactive } from '../../dist/data/nodes.js';
import { changedRows, RowLoader } from '../../dist/data/stored/rows.js';
import { writeData } from '../../dist/codec/xml/write-data.js';
import { runNow } from '../../dist/base/work/work.js';
import { schemaOf } from '../support/schema.js';
import { seeded } from '../support/seeded.js';
import { config } from './fixture.js';

const schema = schemaOf(
  `module n { yang-version 1.1; namespace "urn:n"; prefix n;
    identity kind; identity fast { base kind; }
    list port { key name; leaf name { type string; } leaf v.w { type string; }
      leaf kind { type identityref { base kind; } }
      container ip { container in { list peer { key id; ordered-by user;
        leaf id { type string; } container more { leaf x { type string; } } } } }
      container ip-b { leaf x { type string; } leaf y { type string; } }
      choice how { leaf one { type string; } container two { leaf x { type string; } } } } }`,
  'module m { namespace "urn:m"; prefix m; import n { prefix n; } identity fast { base n:kind; } }',
);
const EMPTY = emptyRoot(schema);

const port = (name, content) => `<port xmlns="urn:n"><name>${name}</name>${content}</port>`;
const peer = (id, attributes = '') =>
  `<peer${attributes}><id>${id}</id><more><x>1</x></more></peer>`;
const peers = (content) => `<ip><in>${content}</in></ip>`;
const xmlOf = (root) => [...writeData(revealInactive(root), schema)].join('');

function treeOf(xml) {
  const edit = runNow(readEdit(config(xml), schema, { withInactive: true }));
  return runNow(edit.applyTo(EMPTY)).root;
}

function load(rows) {
  const loader = new RowLoader(schema);
  loader.add(rows);
  return runNow(loader.finish());
}

for (const [title, given, expected = given] of [
  ['keeps the order of its entries', peers(peer('b') + peer('a'))],
  ['may be large', peers(Array.from({ length: 80 }, (_, n) => peer(80 - n)).join(''))],
  ['obeys insert', peers(peer('b') + peer('a', ' y:insert="first"')), peers(peer('a') + peer('b'))],
  ['has no empty containers', `${peers('')}<ip-b/>`, ''],
  [
    'merges a repeat',
    '<ip-b><x>1</x></ip-b><ip-b><y>2</y></ip-b>',
    '<ip-b><x>1</x><y>2</y></ip-b>',
  ],
  ['removes what it has just made', peers(peer('a') + peer('a', ' nc:operation="remove"')), ''],
  ['may remove from another case', '<one>1</one><two nc:operation="remove"/>', '<one>1</one>'],
]) {
  test(`a new entry ${title}`, () => {
    assert.equal(xmlOf(treeOf(port('p', given))), port('p', expected));
  });
}

for (const [content, tag] of [
  ['<ip-b><x nc:operation="delete"/></ip-b>', 'data-missing'],
  [peers(peer('a') + peer('a', ' nc:operation="create"')), 'data-exists'],
  ['<one>1</one><two><x>1</x></two>', 'bad-element'],
]) {
  test(`a new entry with ${content} is refused with ${tag}`, () => {
    assert.throws(() => treeOf(port('p', content)), { tag });
  });
}

test('one text is two identities where its prefix means two modules', () => {
  const kind = (prefix, module) => `<kind xmlns:${prefix}="urn:${module}">${prefix}:fast</kind>`;
  const root = treeOf(port('a', kind('p', 'n')) + port('b', kind('p', 'm')));
  assert.equal(xmlOf(root), port('a', kind('n', 'n')) + port('b', kind('m', 'm')));
});

test('their rows load in any order, and none can be missing above another', () => {
  const content = `${peers(peer('z') + peer('a', ' inactive="inactive"') + peer('m'))}<ip-b><x>"é\\</x></ip-b><two><x></x></two>`;
  const root = treeOf(
    ['a', 'a-b', 'a/b'].map((name) => port(name, `<v.w>1</v.w>${content}`)).join(''),
  );
  const rows = runNow(changedRows(EMPTY, root));
  const check = (ordered) => {
    assert.deepEqual(runNow(changedRows(EMPTY, load(ordered))), rows);
    for (const missing of ['/n:port=a', '/n:port=a/ip', '/n:port=a/ip/in/peer=m']) {
      const rest = ordered.filter(([key]) => key !== missing);
      assert.throws(() => load(rest), {
        message: new RegExp(`${missing} is damaged: it is missing`),
      });
    }
  };
  check(rows.toSorted(([a], [b]) => (a < b ? -1 : 1)));
  fc.assert(fc.property(fc.shuffledSubarray(rows, { minLength: rows.length }), check), seeded(200));
});

test('a row that only looks plain is not taken for one', () => {
  for (const text of [
    '{"name":"a",}',
    '{"name":"a""v.w":"1"}',
    '{"name":"a"}\n}',
    '{"name":"a","vXw":"1"}',
  ]) {
    assert.throws(() => load([['/n:port=a', text]]), { name: 'InputError' }, text);
  }
  const reordered = load([['/n:port=a', '{"v.w":"1","name":"a"}']]);
  assert.equal(xmlOf(reordered), port('a', '<v.w>1</v.w>'));
});

test('a row below a damaged key does not land in another entry', () => {
  const sound = runNow(changedRows(EMPTY, treeOf(port('a', '<ip-b><x>1</x></ip-b>'))));
  for (const key of ['/n:port=a,b', '/n:port=%61']) {
    assert.throws(() => load([...sound, [`${key}/ip-b`, '{"x":"2"}']]), {
      message: new RegExp(`${key} is damaged: it is missing`),
    });
  }
});
