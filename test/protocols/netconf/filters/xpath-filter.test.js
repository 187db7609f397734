import assert from 'node:assert/strict';
import { test } from 'node:test';
import { branchOf } from '../../../../dist/data/nodes.js';
import { xpathFilter } from '../../../../dist/device/read/xpath-filter.js';
import { runNow } from '../../../../dist/base/work/work.js';
import { parseXml } from '../../../../dist/base/xml/parse-xml.js';
import { bareXmlOf, inTop, moduleOf, rootOf } from '../../../data/validate/support.js';
import { schemaOf } from '../../../support/schema.js';

const schema = schemaOf(
  moduleOf(
    `list l { key "a b"; leaf a { type string; } leaf b { type uint8; } leaf v { type string; }
       leaf kind { type identityref { base base; } } leaf d { type string; default d; } }
     list u { key k; ordered-by user; leaf k { type string; } }
     list log { config false; leaf line { type string; } leaf n { type uint8; } }`,
    'identity base; identity fast { base base; }',
  ),
);
const [X1, X2, Y1] = ['<a>x</a><b>1</b>', '<a>x</a><b>2</b>', '<a>y</a><b>1</b>'];
const root = rootOf(
  schema,
  inTop(`<l>${X1}<v>one</v></l><l>${X2}<v>two</v><kind>t:fast</kind></l><l>${Y1}</l>
    <u><k>z</k></u><u><k>a</k></u><u><k>m</k></u>
    <log><line>b</line><n>1</n></log><log><line>a</line><n>2</n></log>`),
  { state: true },
);
const { scope } = parseXml('<filter xmlns:p="urn:t" xmlns:other="urn:unknown"/>');
const select = (text, from = root, limits) =>
  bareXmlOf(runNow(xpathFilter(from, text, scope, schema, limits)), schema);

test('the result has the selected nodes whole, with their ancestors and keys', () => {
  const cases = [
    ["/p:top/p:l[p:a='x'][p:b=1]", `<l>${X1}<v>one</v></l>`],
    ['//p:v', `<l>${X1}<v>one</v></l><l>${X2}<v>two</v></l>`],
    ["//v/text()[. = 'two']", `<l>${X2}<v>two</v></l>`],
    ["/t:top/l[a='y']/b", `<l>${Y1}</l>`],
    ["/top/l[v='one'] | /top/l[v='one']/a", `<l>${X1}<v>one</v></l>`],
    ["/top/l[kind='p:fast']/v", `<l>${X2}<v>two</v></l>`],
    ["/top/l[derived-from(kind, 'p:base')]/a", `<l>${X2}</l>`],
    ["/top/u[k='m' or k='z']", '<u><k>z</k></u><u><k>m</k></u>'],
    ['/top/log/line', '<log><line>b</line></log><log><line>a</line></log>'],
    ['/top/l/d', ''],
    ['/other:top', ''],
    ['/', bareXmlOf(root, schema)],
  ];
  for (const [text, expected] of cases) assert.equal(select(text), expected, text);
});

test('entries named by their keys are looked up, in a view too', () => {
  const [top] = schema.root.children;
  const list = root.slots[0].slots[0];
  const view = { get: (key) => list.get(key), values: () => assert.fail('the list was scanned') };
  const lazy = branchOf(schema.root, [branchOf(top, [view])]);
  for (const text of [
    "/top/l[a='y'][b='01']",
    "/top/l[b=1 and 'y'=a]",
    "//l[a='y' and b=1 or a='q' and b=2]",
    "/top/l[a='y'][b=1 or b=7] | /top/l[a='z'][b=1]",
    "/top/l[a='y']/b[.=1]",
  ]) {
    assert.equal(select(text, lazy), `<l>${Y1}</l>`, text);
  }
});

test('thousands of keys cost a few steps each', () => {
  const keys = Array.from({ length: 3000 }, (_, n) => `k${n}`);
  const many = rootOf(schema, inTop(keys.map((key) => `<u><k>${key}</k></u>`).join('')));
  const limits = { xpathSteps: keys.length * 60 };
  keys.reverse();
  for (const text of [
    `/top/u[${keys.map((key) => `k='${key}'`).join(' or ')}]`,
    keys.map((key) => `/top/u[k='${key}']`).join('|'),
  ]) {
    assert.equal(select(text, many, limits), bareXmlOf(many, schema));
  }
});

test('a select that cannot be used is refused with the cause', () => {
  const cases = [
    ['/top/l[', 'invalid-value', /character 8.*found the end/],
    ['count(/top)', 'invalid-value', /gives a number/],
    ['/q:top', 'invalid-value', /prefix "q" is not declared/],
    ["//v[re-match(., '(')]", 'invalid-value', /XML Schema pattern/],
    ["//v[re-match(., '((a{999}){999}){999}')]", 'resource-denied', /pattern/],
    [`/${'a'.repeat(2 ** 20)}`, 'too-big', /characters/],
  ];
  for (const [text, tag, message] of cases) assert.throws(() => select(text), { tag, message });
});

test('a costly select pauses often, and is refused past the budget', () => {
  const text = `//*${'[ancestor::*/descendant::*'.repeat(8)}[. = 'none']${']'.repeat(8)}`;
  const work = xpathFilter(root, text, scope, schema, { xpathSteps: 200_000 });
  let pauses = 0;
  assert.throws(
    () => {
      while (!work.next().done) pauses++;
    },
    { tag: 'resource-denied' },
  );
  assert.ok(pauses > 50, `${pauses} pauses`);
});
