import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runNow } from '../../dist/base/work/work.js';
import { parseXml } from '../../dist/base/xml/parse-xml.js';
import { readEdit } from '../../dist/codec/xml/read-edit.js';
import { writeData } from '../../dist/codec/xml/write-data.js';
import { diff } from '../../dist/data/diff.js';
import { Draft } from '../../dist/data/edit/draft.js';
import { formatPath } from '../../dist/data/format-path.js';
import { emptyRoot } from '../../dist/data/nodes.js';
import { assertRefused } from '../data/fixture.js';
import { schemaOf } from '../support/schema.js';
import { connectTo, startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { fromJson, jsonOf, treeOf } from './support.js';

const YANG = `module acme { yang-version 1.1; namespace "urn:acme"; prefix a;
  import ietf-yang-metadata { prefix md; }
  md:annotation note { type string; } md:annotation owner { type string; }
  identity colour; identity red { base colour; }
  md:annotation rank { type uint8; } md:annotation shade { type identityref { base colour; } }
  container box { leaf name { type string; } leaf size { type uint8; default 1; } leaf-list tag { type string; }
    list port { key id; leaf id { type uint8; } } } }`;
const schema = schemaOf(YANG);
const EMPTY = emptyRoot(schema);

const box = (xml, own = '') => `<box xmlns="urn:acme" xmlns:a="urn:acme"${own}>${xml}</box>`;
const plainly = (xml) => xml.replace(/ xmlns(:a)?="urn:acme"/g, '');
const shown = (root) => plainly([...writeData(root, schema)].join(''));
function drafted(root, xml) {
  const edit = runNow(readEdit(parseXml(`<config>${box(xml)}</config>`), schema));
  return runNow(Draft.of(root).apply(edit)).draft;
}
const edited = (root, xml) => drafted(root, xml).root;

const EVERYWHERE =
  '<name a:note="&lt;lab">r1</name><tag>x</tag><tag a:note="t">y=z</tag><port a:note="p"><id a:note="k">1</id></port>';

test('annotations are the same in XML and JSON', () => {
  const root = edited(EMPTY, EVERYWHERE);
  assert.equal(shown(root), `<box>${EVERYWHERE}</box>`);
  assert.deepEqual(JSON.parse(jsonOf(root, schema))['acme:box'], {
    name: 'r1',
    '@name': { 'acme:note': '<lab' },
    tag: ['x', 'y=z'],
    '@tag': [null, { 'acme:note': 't' }],
    port: [{ '@': { 'acme:note': 'p' }, id: 1, '@id': { 'acme:note': 'k' } }],
  });
  assert.equal(shown(treeOf(fromJson(jsonOf(root, schema), schema), schema)), shown(root));
});

test('their values have types', () => {
  const root = edited(EMPTY, '<name xmlns:x="urn:acme" a:rank="07" a:shade="x:red">r1</name>');
  assert.equal(shown(root), '<box><name a:rank="7" a:shade="a:red">r1</name></box>');
  assert.deepEqual(JSON.parse(jsonOf(root, schema))['acme:box']['@name'], {
    'acme:rank': 7,
    'acme:shade': 'acme:red',
  });
  assertRefused(() => edited(EMPTY, '<name a:rank="300">r1</name>'), { tag: 'bad-attribute' });
});

test('a merge adds to them, and they go with a replace or with their node', () => {
  const root = edited(EMPTY, '<name a:note="n">r1</name><size>2</size>');
  const nameAfter = (...edits) => /<name.*<\/name>/.exec(shown(edits.reduce(edited, root)))[0];
  assert.equal(nameAfter('<name>r2</name>'), '<name a:note="n">r2</name>');
  assert.equal(nameAfter('<name a:owner="o">r1</name>'), '<name a:note="n" a:owner="o">r1</name>');
  assert.equal(nameAfter('<name operation="replace">r1</name>'), '<name>r1</name>');
  assert.equal(nameAfter('<name operation="delete"/>', '<name>r1</name>'), '<name>r1</name>');
  assert.equal(edited(root, '<name a:note="n">r1</name>'), root);
  assertRefused(() => edited(root, '<name a:nope="n">r1</name>'), { tag: 'unknown-attribute' });
});

test('a change of annotations alone is a change, which concurrent commits keep', () => {
  const base = edited(EMPTY, '<name>r1</name><port><id>1</id></port>');
  const draft = drafted(base, '<name a:note="n">r1</name><port a:note="p"><id>1</id></port>');
  assert.deepEqual(
    Array.from(diff(base, draft.root), ({ kind, path }) => `${kind} ${formatPath(path)}`),
    ['modify /acme:box/name', "modify /acme:box/port[id='1']"],
  );
  assert.equal(
    shown(runNow(draft.rebase(edited(base, '<size a:note="s">2</size>')))),
    '<box><name a:note="n">r1</name><size a:note="s">2</size><port a:note="p"><id>1</id></port></box>',
  );
  const theirs = edited(base, '<name a:note="other">r1</name>');
  assertRefused(() => runNow(draft.rebase(theirs)), { appTag: 'conflict' });
});

test('a device stores them, and returns them after a restart', async (t) => {
  const folder = temporaryFolder({ 'acme.yang': YANG, 'box.xml': box(EVERYWHERE, ' a:owner="b"') });
  const settings = { yang: [`${folder}/acme.yang`], mpls: false, data: `${folder}/data` };
  await (await startDevice(t, { ...settings, init: [`${folder}/box.xml`] })).close();
  const client = await connectTo(await startDevice(t, settings));
  t.after(() => client.destroy());
  const read = async (parameters) => plainly((await client.get(parameters)).text);
  assert.ok((await read()).includes(`<box a:owner="b">${EVERYWHERE}</box>`));
  const filtered = await read({ filter: box('<name/><size/>'), withDefaults: 'report-all' });
  assert.match(filtered, /<box a:owner="b"><name a:note="&lt;lab">r1<\/name><size>1</);
});
