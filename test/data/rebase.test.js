import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Draft } from '../../dist/data/edit/draft.js';
import { replaceAll } from '../../dist/data/edit/edit.js';
import { runNow } from '../../dist/base/work/work.js';
import {
  assertRefused,
  drafted,
  edited,
  EMPTY,
  hop,
  hops,
  revealed,
  row,
  treeOf,
} from './fixture.js';

const AWARE = { withInactive: true };
const op = (operation) => `operation="${operation}"`;
const OFF = 'inactive="inactive"';

function rebased(before, mine, theirs, resolution = 'revert-on-conflict') {
  const base = treeOf(before);
  const draft = drafted(Draft.of(base), mine, AWARE);
  return revealed(runNow(draft.update(edited(base, theirs, AWARE), resolution)).root);
}

for (const [name, before, mine, theirs, after] of [
  ['different leaves', row(1), row(1, '<v>1</v>'), row(1, '<w>2</w>'), row(1, '<v>1</v><w>2</w>')],
  [
    'one new entry from both sides',
    '',
    row(1, '<v>1</v>'),
    row(1, '<w>2</w>'),
    row(1, '<v>1</v><w>2</w>'),
  ],
  ['the same value', '<a>0</a>', '<a>1</a>', '<a>1</a>', '<a>1</a>'],
  [
    'a container that they emptied',
    '<box><x>1</x></box>',
    '<box><y>2</y></box>',
    `<box ${op('delete')}/>`,
    '<box><y>2</y></box>',
  ],
  [
    'a container that I emptied',
    '<box><x>1</x></box>',
    `<box><x ${op('delete')}/></box>`,
    '<box><y>2</y></box>',
    '<box><y>2</y></box>',
  ],
  ['different entries', row(1), row(1, '', op('delete')), row(2), row(2)],
  ['appended entries', hops('a'), hops('mn'), hops('t'), hops('atmn')],
  [
    'first stays first',
    hops('a'),
    hop('m', 'insert="first"'),
    hop('t', 'insert="first"'),
    hops('mta'),
  ],
  [
    'first, though it was already',
    hops('ab'),
    hop('a', 'insert="first"'),
    hop('t', 'insert="first"'),
    hops('atb'),
  ],
  [
    'after keeps to its anchor',
    hops('a'),
    hop('m', 'insert="after" value="a"') + hop('n'),
    hop('t'),
    hops('amtn'),
  ],
  [
    'before follows an anchor that moved',
    hops('abc'),
    hop('m', 'insert="before" value="c"'),
    hop('c', 'insert="first"'),
    hops('mcab'),
  ],
  [
    'moves of different entries',
    hops('abcd'),
    hop('c', 'insert="first"'),
    hop('b', 'insert="last"'),
    hops('cadb'),
  ],
  [
    'deactivating what they edit',
    row(1),
    row(1, '', OFF),
    row(1, '<v>1</v>'),
    row(1, '<v>1</v>', OFF),
  ],
]) {
  test(`merges ${name}`, () => assert.equal(rebased(before, mine, theirs), after));
}

const ROW = "/t:top/row[id='1']";

for (const [name, before, mine, theirs, path] of [
  ['another value', '<a>0</a>', '<a>1</a>', '<a>2</a>', '/t:top/a'],
  ['a leaf that was named but not changed', '<a>0</a>', '<a>0</a>', '<a>2</a>', '/t:top/a'],
  ['a lost parent', row(1), row(1, '<v>1</v>'), row(1, '', op('delete')), ROW],
  ['a deactivated parent', row(1), row(1, '<v>1</v>'), row(1, '', OFF), ROW],
  ['create against create', '', row(1, '', op('create')), row(1), ROW],
  ['delete against a change below', row(1), row(1, '', op('delete')), row(1, '<v>1</v>'), ROW],
  ['remove of what they then made', '', row(1, '', op('remove')), row(1), ROW],
  ['replace against a change below', row(1), row(1, '', op('replace')), row(1, '<v>1</v>'), ROW],
  ['two cases', '', '<c1>1</c1>', '<d1>1</d1>', '/t:top/c1'],
  ['a displaced leaf that they changed', '<c1>0</c1>', '<d1>1</d1>', '<c1>2</c1>', '/t:top/c1'],
  [
    'a displaced case that they added to',
    '<c1>0</c1>',
    '<d1>1</d1>',
    '<c2><x>2</x></c2>',
    '/t:top/d1',
  ],
  [
    'two moves of one entry',
    hops('abc'),
    hop('b', 'insert="first"'),
    hop('b', 'insert="last"'),
    "/t:top/hop[.='b']",
  ],
  [
    'a lost anchor',
    hops('ab'),
    hop('m', 'insert="after" value="a"'),
    hop('a', op('delete')),
    "/t:top/hop[.='m']",
  ],
]) {
  test(`conflicts over ${name}`, () => {
    assertRefused(() => rebased(before, mine, theirs), {
      tag: 'operation-failed',
      appTag: 'conflict',
      path,
    });
  });
}

test('a copy conflicts with any later change', () => {
  const { draft } = runNow(Draft.of(EMPTY).apply(replaceAll(treeOf('<a>1</a>'))));
  assertRefused(() => runNow(draft.rebase(treeOf(row(1)))), { appTag: 'conflict', path: ROW });
});

test('a conflict can be settled for either side, and the rest still merges', () => {
  const settled = (resolution) =>
    rebased('', '<a>m</a><n>1</n><c1>m</c1>', '<a>t</a><flag/><d1>t</d1>', resolution);
  assert.equal(settled('prefer-candidate'), '<a>m</a><n>1</n><flag/><c1>m</c1>');
  assert.equal(settled('prefer-running'), '<a>t</a><n>1</n><flag/><d1>t</d1>');
});

test('a draft keeps what an absorbed draft named', () => {
  const base = treeOf('<a>0</a>');
  const inner = drafted(Draft.of(base), '<a>0</a><n>1</n>');
  const outer = Draft.of(base).absorb(inner, inner.root);
  assert.equal(revealed(runNow(outer.rebase(edited(base, '<flag/>')))), '<a>0</a><n>1</n><flag/>');
  assertRefused(() => runNow(outer.rebase(edited(base, '<a>2</a>'))), { appTag: 'conflict' });
});
