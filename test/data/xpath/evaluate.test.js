import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import fc from 'fast-check';
import { AccessibleTree } from '../../../dist/data/xpath/accessible-tree.js';
import { Budget } from '../../../dist/data/xpath/budget.js';
import { PlanCompiler } from '../../../dist/data/xpath/compile.js';
import { contextAt, evaluate } from '../../../dist/data/xpath/plan.js';
import { runNow } from '../../../dist/base/work/work.js';
import { AXES } from '../../../dist/models/yang/xpath/expression.js';
import { parseXPath } from '../../../dist/models/yang/xpath/parse-xpath.js';
import { skipUnless } from '../../support/needs.js';
import { schemaOf } from '../../support/schema.js';
import { seeded } from '../../support/seeded.js';
import { bareXmlOf, inTop, moduleOf, rootOf } from '../validate/support.js';

const schema = schemaOf(
  moduleOf(
    `list l { key k; leaf k { type string; } leaf v { type string; } leaf-list n { type int8; }
       list u { key k; ordered-by user; leaf k { type string; } leaf v { type string; } } }
     container c { leaf v { type string; } leaf e { type empty; } }
     leaf kind { type identityref { base base; } }`,
    'identity base; identity fast { base base; }',
  ),
);
const PLAIN = `<l><k>a</k><v>b</v><n>1</n><n>2</n><u><k>b</k><v>1</v></u><u><k>a</k><v>a</v></u></l>
  <l><k>b</k><n>2</n><u><k>c</k></u></l><l><k>c</k><v>2</v></l><c><v>a</v><e/></c>`;
const plain = rootOf(schema, inTop(PLAIN));

function textOf(expression, root = plain) {
  const names = { prefixes: new Map([['p', schema.moduleNamed.get('t')]]), nodeModule: 'any' };
  const tree = new AccessibleTree(root, { schema, budget: new Budget(Infinity), implicit: 'none' });
  const plan = new PlanCompiler(names).compile(parseXPath(`string(${expression})`), 'any');
  return runNow(evaluate(plan, contextAt(tree, tree.root)));
}

test('numbers, strings and operators are those of XPath 1.0', () => {
  const cases = {
    '1 + 2 * 3 - -4 div 8': '7.5',
    '-5 mod 2': '-1',
    '1 div 0': 'Infinity',
    '0 div 0 = 0 div 0': 'false',
    '-0': '0',
    '1000000 * 1000000 * 1000000 * 1500': '1500000000000000000000',
    '1 div 10000000': '0.0000001',
    "number(' 12. ')": '12',
    "number('1e3')": 'NaN',
    "number('')": 'NaN',
    'round(-1.5)': '-1',
    'floor(-0.5) + ceiling(1.1)': '1',
    '3 > 2 > 1': 'false',
    "substring('12345', 1.5, 2.6)": '234',
    "substring('12345', 0, 3)": '12',
    "substring('12345', -42, 1 div 0)": '12345',
    "substring('12345', -1 div 0, 1 div 0)": '',
    "substring('a😀b', 2, 1)": '😀',
    "string-length('a😀')": '2',
    "translate('--aaa--', 'abc-a', 'ABC')": 'AAA',
    "normalize-space('  a \n b ')": 'a b',
    "concat(substring-before('a/b', '/'), substring-after('a/b', '/'), substring-before('a', 'x'))":
      'ab',
    'sum(//n)': '5',
    'count(div | or | */*) * 1': '4',
    'concat(name(/*), local-name(/*), namespace-uri(/*), name())': 'p:toptopurn:t',
    "lang('en') or id('a') or //@k": 'false',
  };
  for (const [expression, expected] of Object.entries(cases))
    assert.equal(textOf(expression), expected, expression);
});

test('an identity has the prefix of the expression (RFC 7950 9.10.3)', () => {
  const root = rootOf(schema, inTop('<kind>t:fast</kind>'));
  assert.equal(textOf('/top/kind', root), 'p:fast');
  assert.equal(textOf("/top/kind = 'p:fast' and /top/kind != 'p:base'", root), 'true');
});

const one = (...options) => fc.constantFrom(...options);
const written = (parts, ...values) =>
  fc.tuple(...values).map((drawn) => String.raw(parts, ...drawn));
const { value: expressions } = fc.letrec((tie) => {
  const deeper = (...options) => fc.oneof({ maxDepth: 3, depthIdentifier: 'xpath' }, ...options);
  const name = one('l', 'k', 'v', 'n', 'u', 'c', '*', '*', '*', '*', 'node()', 'node()', 'text()');
  const axis = one(
    '',
    '',
    '',
    '',
    '/',
    ...AXES.filter((each) => each !== 'namespace').map((each) => `self::node()/${each}::`),
  );
  const scalar = one("'a'", "'b'", "'2'", '1', '2', "''", 'true()', '/top/c/v', '//u/k');
  const operator = one('=', '=', '=', '!=', '<', '>=');
  return {
    step: written`${axis}${name}${deeper(one(''), written`[${tie('test')}]`, written`[${tie('test')}][${tie('test')}]`)}`,
    test: deeper(
      fc.oneof(
        one('1', '2', 'last()', 'position() > 1', 'v'),
        written`${one('k', 'v', '.', 'u/k')} ${operator} ${scalar}`,
      ),
      written`${tie('test')} ${one('and', 'or')} ${tie('test')}`,
      written`${one('.', '..')}/${tie('step')} ${operator} ${fc.oneof(scalar, tie('path'))}`,
    ),
    path: deeper(
      written`${one('/top', '/top/l', '/top/l/u', '//k', '//u')}/${tie('step')}`,
      written`${tie('path')}/${tie('step')}`,
      written`(${tie('path')} | ${tie('path')})[${tie('test')}]`,
    ),
    value: tie('path').map(
      (path) =>
        `concat(count(${path}), '/', ${path}, '/', (${path})[last()], '/', local-name(${path}))`,
    ),
  };
});

const LIBXML2 = `
import json, sys
from lxml import etree
xml, expressions = json.load(sys.stdin)
tree = etree.fromstring(xml)
json.dump([str(tree.xpath(expression)) for expression in expressions], sys.stdout)`;
const python = (script, input) =>
  spawnSync('/usr/bin/python3', ['-c', script], { input, encoding: 'utf8', maxBuffer: 2 ** 26 });

test(
  'random paths give what libxml2 gives',
  skipUnless(python('import lxml').status === 0, 'lxml'),
  () => {
    const samples = fc.sample(expressions, seeded(1500));
    const { stdout, stderr } = python(
      LIBXML2,
      JSON.stringify([`<top>${bareXmlOf(plain, schema)}</top>`, samples]),
    );
    assert.equal(stderr, '');
    const answers = JSON.parse(stdout);
    samples.forEach((expression, index) =>
      assert.equal(textOf(expression), answers[index], expression),
    );
    assert.ok(answers.filter((answer) => !answer.startsWith('0/')).length > samples.length / 10);
  },
);
