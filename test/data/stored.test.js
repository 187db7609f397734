import assert from 'node:assert/strict';
import { test } from 'node:test';
import { diff } from '../../dist/data/diff.js';
import { applyPatch, encodePatch } from '../../dist/data/stored/patch.js';
import { changedRows, RowLoader } from '../../dist/data/stored/rows.js';
import { runNow } from '../../dist/base/work/work.js';
import { schemaOf } from '../support/schema.js';
import {
  edited,
  EMPTY,
  hop,
  hops,
  MODULES,
  revealed,
  row,
  rule,
  schema,
  treeOf,
} from './fixture.js';

const rowsBetween = (before, after) => runNow(changedRows(before, after));
const XML = `<a inactive="inactive">"1"</a><kind xmlns:t="urn:t">t:fast</kind><where xmlns:t="urn:t">/t:top/t:row[t:id='-1']/t:v</where><__proto__>p</__proto__><on></on>${row(-1, '<v>x</v>')}<pair><p>a/b,%</p><q>1.5</q></pair>${rule('r', '<tag>t</tag>', 'inactive="inactive"')}${hops('ba')}<blob xmlns="urn:t"><x/></blob><a xmlns="urn:u">u</a>`;

// Stores hold rows like these. They must never change.
const ROWS = [
  [
    '/t:top',
    String.raw`{"a":"\"1\"","kind":"t:fast","where":"/t:top/row[id='-1']/v","__proto__":"p","blob":"<blob xmlns=\"urn:t\"><x/></blob>","u:a":"u","#inactive":["a"]}`,
  ],
  ['/t:top/on', '{}'],
  ['/t:top/row=-1', '{"id":"-1","v":"x"}'],
  ['/t:top/pair=a%2Fb%2C%25,1.5', '{"p":"a/b,%","q":"1.5","#rank":0}'],
  ['/t:top/rule=r', '{"name":"r","#inactive":["."],"#rank":0}'],
  ['/t:top/rule=r/tag=t', '{".":"t"}'],
  ['/t:top/hop=b', '{".":"b","#rank":0}'],
  ['/t:top/hop=a', '{".":"a","#rank":16777216}'],
];

function load(rows, models = schema) {
  const loader = new RowLoader(models, { recheck: true });
  loader.add(rows);
  return runNow(loader.finish());
}

const changed = (from, to) => schemaOf(...MODULES.map((text) => text.replace(from, to)));
const many = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join('');

test('rows are written and read in the documented format', () => {
  assert.deepEqual(rowsBetween(EMPTY, treeOf(XML)), ROWS);
  assert.equal(revealed(load(ROWS)), XML);
});

test('rows go by names, so new nodes before them do no harm', () => {
  assert.equal(
    revealed(load(ROWS, changed('container top {', 'container top { leaf added { type string; }'))),
    XML,
  );
});

for (const [from, to, message] of [
  ['leaf __proto__', 'leaf other', /node \/t:top does not fit.*leaf "__proto__"/],
  ['container on {', 'container off {', /\/t:top\/on does not fit.*container "on"/],
  ['leaf p { type string; }', 'leaf p { type int8; }', /pair=.*"a\/b,%"/],
  ['key "p q"', 'key "q p"', /keys of pair have changed/],
  ['list row { key id;', 'list row { key id; ordered-by user;', /without an order/],
  ['leaf-list hop { type string; ordered-by user; }', 'leaf hop { type string; }', /list "hop"/],
  ['presence "on";', 'presence "on"; config false;', /configuration container "on"/],
]) {
  test(`models with "${to}" do not fit`, () => {
    assert.throws(() => load(ROWS, changed(from, to)), { name: 'InputError', message });
  });
}

test('damaged rows are refused', () => {
  for (const rows of [
    [['/t:top', '{"a":']],
    [['t:top', '{}']],
    [['/t:top/on', '{}']],
    [
      ['/t:top', '{}'],
      ['/t:top/hop=a', '{".":"a","#rank":1}'],
      ['/t:top/hop=b', '{".":"b","#rank":1}'],
    ],
  ]) {
    assert.throws(() => load(rows), { name: 'InputError', message: /is damaged/ });
  }
});

test('a change to a long list costs its own rows', () => {
  const root = treeOf(many(3000, (n) => row(n) + hop(n)));
  assert.deepEqual(rowsBetween(root, edited(root, row(7, '<v>1</v>'))), [
    ['/t:top/row=7', '{"id":"7","v":"1"}'],
  ]);
  const moved = edited(root, hop(2000, 'insert="after" value="5"'));
  assert.deepEqual(
    Array.from(rowsBetween(root, moved), ([key]) => key),
    ['/t:top/hop=2000'],
  );
  const withoutRows = edited(
    root,
    many(3000, (n) => hop(n)),
    { defaultOperation: 'replace' },
  );
  assert.deepEqual(runNow(encodePatch(root, withoutRows)), ['/t:top/row\n']);
  assert.deepEqual(runNow(encodePatch(root, EMPTY)), ['/t:top\n']);
});

test('inserting at one spot again and again renumbers few entries, and moves none', () => {
  let [root, rows] = [treeOf(hops('az')), 0];
  for (let n = 0; n < 2000; n++) {
    const next = edited(root, hop(n, 'insert="before" value="z"'));
    rows += rowsBetween(root, next).length;
    assert.deepEqual(
      Array.from(diff(root, next), ({ kind }) => kind),
      ['create'],
    );
    root = next;
  }
  assert.equal(revealed(root), hop('a') + many(2000, (n) => hop(n)) + hop('z'));
  assert.ok(rows < 2000 * 10, `${rows} rows`);
});

test('a patch that the models no longer fit is refused', () => {
  assert.throws(() => runNow(applyPatch(EMPTY, ['/t:top\t{"n":"0"}\n'], schema)), {
    name: 'InputError',
    message: /1\.\.99/,
  });
});

test('comparing equal trees that share nothing takes many turns and gives no rows', () => {
  const [a, b] = [0, 1].map(() => treeOf(many(3000, (n) => row(n))));
  assert.ok([...changedRows(a, b)].length > 10);
  assert.deepEqual(rowsBetween(a, edited(b, row(-1))), [['/t:top/row=-1', '{"id":"-1"}']]);
});
