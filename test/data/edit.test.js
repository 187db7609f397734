import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Draft } from '../../dist/data/edit/draft.js';
import { replaceAll } from '../../dist/data/edit/edit.js';
import { readEdit } from '../../dist/codec/xml/read-edit.js';
import { runNow } from '../../dist/base/work/work.js';
import {
  assertRefused,
  config,
  edited,
  editOf,
  EMPTY,
  hop,
  hops,
  row,
  rule,
  schema,
  shown,
  treeOf,
  xmlOf,
} from './fixture.js';

const NONE = { defaultOperation: 'none' };
const DEFAULT = 'xmlns:wd="urn:ietf:params:xml:ns:netconf:default:1.0" wd:default="true"';
const op = (operation) => `nc:operation="${operation}"`;

for (const [name, before, edit, after, options] of [
  [
    'merge keeps what it does not name',
    row(1, '<v>1</v>'),
    row(1, '<w>2</w>'),
    row(1, '<v>1</v><w>2</w>'),
  ],
  [
    'replace drops what it does not name',
    row(1, '<v>1</v>'),
    row(1, '<w>2</w>', op('replace')),
    row(1, '<w>2</w>'),
  ],
  ['create adds', row(1), row(2, '', op('create')), row(1) + row(2)],
  [
    'delete takes the entry, whatever else is given',
    row(1, '<v>1</v>') + row(2),
    row(1, '<status/>', op('delete')),
    row(2),
  ],
  [
    'an operation without a namespace counts',
    '<a>1</a><n>2</n>',
    '<n operation="delete"/>',
    '<a>1</a>',
  ],
  ['remove of what is absent does nothing', '<a>1</a>', row(1, '', op('remove')), '<a>1</a>'],
  [
    'keys are canonical, and sort as numbers',
    row(10),
    ['010', '+9', '-2', '-10', '100'].map((id) => row(id)).join(''),
    [-10, -2, 9, 10, 100].map((id) => row(id)).join(''),
  ],
  [
    'keys may come last and out of order',
    '',
    '<pair><v>v</v><q>1.50</q><p>x</p></pair>',
    '<pair><p>x</p><q>1.5</q><v>v</v></pair>',
  ],
  [
    'none only leads to the operations',
    row(1, '<v>1</v>'),
    row(1, `<v>9</v><w ${op('merge')}>2</w>`),
    row(1, '<v>1</v><w>2</w>'),
    NONE,
  ],
  [
    'none passes through a container without presence',
    '',
    `<box><x ${op('create')}>1</x></box>`,
    '<box><x>1</x></box>',
    NONE,
  ],
  [
    'a container without presence goes with its last child',
    '<box><x>1</x></box>',
    `<box><x ${op('delete')}/></box>`,
    '',
  ],
  ['a presence container may be empty', '', '<on/><box/>', '<on></on>'],
  [
    'a merge inside a replace merges',
    '<box><x>1</x></box><a>1</a>',
    `<box ${op('merge')}><y>2</y></box>`,
    '<box><x>1</x><y>2</y></box>',
    { defaultOperation: 'replace' },
  ],
  ['a case displaces the other', '<c1>1</c1><c2><x>1</x></c2>', '<d1>2</d1>', '<d1>2</d1>'],
  ['a nested case displaces the other', '<d2>1</d2><d2>2</d2>', '<d1>2</d1>', '<d1>2</d1>'],
  [
    'the old case may be deleted by hand',
    '<c1>1</c1><c2><x>1</x></c2>',
    `<d1>2</d1><c1 ${op('delete')}/><c2><x ${op('delete')}/></c2>`,
    '<d1>2</d1>',
  ],
  ['an empty container displaces nothing', '<d1>1</d1>', '<c2/>', '<d1>1</d1>'],
  ['entries go last', hops('ab'), hops('ca'), hops('abc')],
  [
    'insert first and last',
    hops('abc'),
    hop('c', 'y:insert="first"') + hop('a', 'insert="last"'),
    hops('cba'),
  ],
  [
    'insert before and after, one at a time',
    hops('ab'),
    hop('x', 'y:insert="before" y:value="b"') + hop('a', 'y:insert="after" y:value="x"'),
    hops('xab'),
  ],
  [
    'insert by keys in any order and form',
    '<pair><p>a</p><q>1.0</q></pair>',
    `<pair xmlns:k="urn:t" y:insert="before" y:key="[k:q = '1.00'] [p=&quot;a&quot;]"><p>b</p><q>2</q></pair>`,
    '<pair><p>b</p><q>2.0</q></pair><pair><p>a</p><q>1.0</q></pair>',
  ],
  [
    'replace gives the order',
    hops('abcd'),
    hops('dxba'),
    hops('dxba'),
    { defaultOperation: 'replace' },
  ],
  [
    'replacing an entry keeps its place',
    rule('a', '<v>1</v>') + rule('b'),
    rule('a', '', op('replace')),
    rule('a') + rule('b'),
  ],
  [
    'an entry may be given in two halves',
    '',
    row(1, '<v>1</v>') + row(1, '<v>1</v><w>2</w>'),
    row(1, '<v>1</v><w>2</w>'),
  ],
  [
    'an entry may be deleted and made again',
    row(1, '<v>1</v>'),
    row(1, '', op('delete')) + row(1, '<w>2</w>', op('create')),
    row(1, '<w>2</w>'),
  ],
  [
    'default="true" returns a leaf to its default',
    '<a>1</a><n>2</n>',
    `<n ${DEFAULT}>07</n>`,
    '<a>1</a>',
  ],
  ['a default that is set is stored', '', `<n ${op('create')}>7</n>`, '<n>7</n>'],
  [
    'createAndGo and createAndWait',
    '',
    row(1, '<status>createAndGo</status>') + row(2, '<status>createAndWait</status>'),
    row(1, '<status>active</status>') + row(2, '<status>notInService</status>'),
  ],
  [
    'destroy deletes the row',
    row(1) + row(2),
    row(1, '<v>1</v><status>destroy</status>') + row(3, '<status>destroy</status>'),
    row(2),
  ],
  [
    'anydata is replaced whole',
    '<blob><p/></blob>',
    `<blob ${op('merge')}><q xmlns="urn:q" ${op('delete')}/></blob>`,
    '<blob xmlns="urn:t"><q xmlns="urn:q" xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0" nc:operation="delete"/></blob>',
  ],
  [
    'anyxml keeps attributes and mixed content',
    '',
    '<page lang="en">a <b>&lt;</b> c</page>',
    '<page xmlns="urn:t" lang="en">a <b>&lt;</b> c</page>',
  ],
  [
    'text stays text',
    '',
    '<a>  &lt;0x1F&#13;&amp;amp; </a><flag/><__proto__>007</__proto__>',
    '<a>  &lt;0x1F&#13;&amp;amp; </a><flag/><__proto__>007</__proto__>',
  ],
  [
    'names are resolved by namespace',
    '',
    '<z:a xmlns:z="urn:u">u</z:a><kind xmlns:z="urn:u">z:slow</kind>',
    '<kind xmlns:t="urn:u">t:slow</kind><a xmlns="urn:u">u</a>',
  ],
]) {
  test(name, () => assert.equal(shown(edited(treeOf(before), edit, options)), after));
}

const BEFORE = treeOf(`<a>1</a>${row(1)}${hops('ab')}${rule('r')}`);

for (const [edit, expected, options] of [
  [`<a>2</a>${row(1, '', op('create'))}`, { tag: 'data-exists', path: "/t:top/row[id='1']" }],
  [`<n ${op('delete')}/>`, { tag: 'data-missing', path: '/t:top/n' }],
  [row(2, `<v ${op('merge')}>1</v>`), { tag: 'data-missing', path: "/t:top/row[id='2']" }, NONE],
  ['<n>100</n>', { tag: 'invalid-value', path: '/t:top/n', message: /1\.\.99/ }],
  [
    `<rule><v><b/></v><name>it's</name></rule>`,
    { tag: 'unknown-element', path: `/t:top/rule[name="it's"]/v` },
  ],
  ['<row><id>x</id></row>', { tag: 'invalid-value', path: '/t:top/row/id' }],
  ['<row><v>1</v></row>', { tag: 'missing-element', 'bad-element': 'id' }],
  ['<rule><nmae>1</nmae></rule>', { tag: 'unknown-element', message: /did you mean name/ }],
  [
    '<flagg/>',
    {
      tag: 'unknown-element',
      'bad-element': 'flagg',
      path: '/t:top',
      message: /did you mean flag/,
    },
  ],
  ['<y>1</y>', { tag: 'unknown-element', message: /put it inside box/ }],
  [
    '<n xmlns="urn:tt">1</n>',
    {
      tag: 'unknown-namespace',
      'bad-element': 'n',
      'bad-namespace': 'urn:tt',
      message: /xmlns="urn:t"/,
    },
  ],
  ['<count>1</count>', { tag: 'unknown-element', message: /state data/ }],
  ['<box>stray</box>', { tag: 'bad-element', message: /"stray"/ }],
  ['<blob>stray</blob>', { tag: 'invalid-value' }],
  ['<a>1</a><a>2</a>', { tag: 'bad-element', message: /given twice/ }],
  [row(1, '<id>2</id>'), { tag: 'bad-element', 'bad-element': 'id' }],
  [
    row(5, '<v>1</v>') + row('05', '<v>2</v>'),
    { tag: 'bad-element', message: /row\[id='5'\] is given twice/ },
  ],
  [row(5) + row(5, '', op('replace')), { tag: 'bad-element', message: /given twice/ }],
  ['<c1>1</c1><d2>1</d2>', { tag: 'bad-element', message: /choice how/ }],
  [
    '<a operaton="delete"/>',
    {
      tag: 'unknown-attribute',
      'bad-attribute': 'operaton',
      'bad-element': 'a',
      message: /did you mean operation/,
    },
  ],
  [
    '<a y:operation="delete"/>',
    { tag: 'unknown-attribute', message: /its namespace is urn:ietf:params:xml:ns:netconf:base/ },
  ],
  [`<a ${op('erase')}/>`, { tag: 'bad-attribute', 'bad-attribute': 'operation' }],
  [`<a ${op('merge')} operation="delete"/>`, { tag: 'bad-attribute', message: /twice/ }],
  [`<row><id ${op('delete')}>1</id></row>`, { tag: 'bad-attribute', message: /key/ }],
  [row(1, `<v ${op('create')}>1</v>`, op('delete')), { tag: 'bad-attribute' }],
  [row(1, '', 'y:insert="first"'), { tag: 'unknown-attribute', 'bad-attribute': 'insert' }],
  [hop('a', 'y:insert="after"'), { tag: 'missing-attribute', 'bad-attribute': 'value' }],
  [hop('a', 'y:insert="after" y:value="z"'), { tag: 'bad-attribute', appTag: 'missing-instance' }],
  [
    rule('s', '', `y:insert="after" y:key="[v='r']"`),
    { tag: 'bad-attribute', message: /\[name='…'\]/ },
  ],
  [`<n ${DEFAULT}>8</n>`, { tag: 'invalid-value', message: /its default is "7"/ }],
  [`<n ${DEFAULT} ${op('delete')}>7</n>`, { tag: 'invalid-value' }],
  [row(1, '<status>notReady</status>'), { tag: 'invalid-value', message: /notInService/ }],
]) {
  test(`refuses ${edit}`, () => assertRefused(() => edited(BEFORE, edit, options), expected));
}

const applied = (root, edit) => runNow(Draft.of(root).apply(edit));

test('default-operation replace replaces the whole datastore', () => {
  const edit = runNow(
    readEdit(config('<motd xmlns="urn:t">hi</motd>'), schema, { defaultOperation: 'replace' }),
  );
  assert.equal(xmlOf(applied(BEFORE, edit).draft.root), '<motd xmlns="urn:t">hi</motd>');
});

test('replaceAll gives the very tree', () => {
  assert.equal(applied(EMPTY, replaceAll(BEFORE)).draft.root, BEFORE);
});

test('an edit that changes nothing leaves the same tree', () => {
  const xml = `<a>1</a><on/>${row(1, '<v>1</v>')}${rule('r', '<tag>t</tag>')}${hops('ba')}<blob><x/></blob>`;
  const root = treeOf(xml);
  assert.equal(edited(root, xml), root);
  assert.equal(edited(root, xml, { defaultOperation: 'replace' }), root);
  assert.equal(
    edited(root, `<box/>${hop('b', 'insert="first"')}${hop('a', 'insert="last"')}`),
    root,
  );
  assert.equal(applied(root, editOf(xml)).draft.isClean, true);
});

test('continue-on-error applies the good parts and reports the rest', () => {
  const xml = `<n>0</n>${row(1, '<v>1</v>', op('create'))}${row(2)}${hop('c', 'insert="after" value="z"')}`;
  const { draft, errors } = applied(BEFORE, editOf(xml, { continueOnError: true }));
  assert.deepEqual(
    errors.map(({ tag }) => tag),
    ['invalid-value', 'data-exists', 'bad-attribute'],
  );
  assert.equal(shown(draft.root), `<a>1</a>${row(1)}${row(2)}${rule('r')}${hops('ab')}`);
});

test('under continue-on-error a replace does not delete what was refused', () => {
  const options = { continueOnError: true, defaultOperation: 'replace' };
  const root = treeOf(`<a>1</a><n>2</n>${row(1, '<v>1</v>')}`);
  assert.equal(
    shown(edited(root, `<n>0</n>${row(1, '', 'bad="1"')}`, options)),
    `<n>2</n>${row(1, '<v>1</v>')}`,
  );
  assert.equal(edited(root, '<rwo><id>1</id></rwo>', options), root);
});

test('past the limit on errors nothing is applied', () => {
  const options = { continueOnError: true, limits: { maxErrors: 3 } };
  assert.equal(applied(EMPTY, editOf('<z/>'.repeat(3), options)).errors.length, 3);
  assert.throws(
    () => editOf('<z/>'.repeat(4), options),
    ({ errors }) => errors.length === 3 && errors[2].tag === 'too-big',
  );
});
