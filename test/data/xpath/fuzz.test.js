import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { NetconfError } from '../../../dist/data/refusal.js';
import { xpathFilter } from '../../../dist/device/read/xpath-filter.js';
import { runNow } from '../../../dist/base/work/work.js';
import { parseXml } from '../../../dist/base/xml/parse-xml.js';
import { AXES } from '../../../dist/models/yang/xpath/expression.js';
import { parseXPath } from '../../../dist/models/yang/xpath/parse-xpath.js';
import { SIGNATURES } from '../../../dist/models/yang/xpath/signatures.js';
import { schemaOf } from '../../support/schema.js';
import { seeded } from '../../support/seeded.js';
import { inTop, moduleOf, rootOf, xmlOf } from '../validate/support.js';

const schema = schemaOf(
  moduleOf(`list l { key k; leaf k { type int8; } leaf-list v { type string; } anydata any;
    leaf r { type leafref { path "../../l/k"; } } leaf i { type instance-identifier; } }`),
);
const root = rootOf(
  schema,
  inTop('<l><k>1</k><v>a</v><any><x/></any><r>1</r><i>/t:top</i></l><l><k>2</k></l>'),
);
const { scope } = parseXml('<filter xmlns:t="urn:t"/>');

/** 'answered', or the tag of the refusal. Any other error fails the test. */
function tried(select) {
  try {
    xmlOf(runNow(xpathFilter(root, select, scope, schema, { xpathSteps: 2_000_000 })), schema);
    return 'answered';
  } catch (error) {
    if (error instanceof NetconfError) return error.tag;
    throw error;
  }
}

test('any text gets an answer or a typed error', () => {
  const tokens = fc.constantFrom(
    ...'/ // [ ] ( ) . .. * @ | , = != < - + $ : :: \' " 1 .5 or and div top l k t:* text() __proto__ constructor('.split(
      ' ',
    ),
    ...AXES.map((axis) => `${axis}::`),
    ' ',
  );
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.array(tokens, { maxLength: 12 }).map((parts) => parts.join('')),
  );
  const outcomes = new Set(fc.sample(text, seeded(5000)).map(tried));
  assert.deepEqual(outcomes, new Set(['answered', 'invalid-value']));
});

test('any function of any arguments gets an answer or a typed error', () => {
  const { call } = fc.letrec((tie) => ({
    call: fc
      .tuple(
        fc.constantFrom(...Object.keys(SIGNATURES)),
        fc.array(tie('argument'), { maxLength: 3 }),
      )
      .map(([name, args]) => `${name}(${args.slice(0, SIGNATURES[name].most).join(',')})`),
    argument: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(
        '.',
        '/',
        '..',
        'none',
        '//node()',
        "''",
        "'['",
        "'__proto__:x'",
        '0 div 0',
        '-1 div 0',
        '1.5',
      ),
      tie('call'),
    ),
  }));
  const outcomes = new Set(
    fc.sample(call, seeded(2000)).map((text) => tried(`//node()[${text}] | /top/l[k = ${text}]`)),
  );
  assert.deepEqual(outcomes, new Set(['answered', 'invalid-value']));
});

test('no depth or length overflows the stack', () => {
  const times = 20_000;
  const nested = (open, close) => `/top[${open.repeat(times)}1${close.repeat(times)}]`;
  for (const text of [nested('(', ')'), nested('not(', ')'), nested('l[', ']')]) {
    assert.equal(tried(text), 'invalid-value');
  }
  const groups = `${'('.repeat(4000)}a${')'.repeat(4000)}`;
  assert.equal(tried(`/top[re-match('a', '${groups}')]`), 'resource-denied');
  for (const text of [
    ...['-', '1+', '1=', '0 or ', '1 and ', 'l|'].map((part) => `/top[${part.repeat(times)}l]`),
    ...['/.', '/l/..', '/l', '[l]', '[1]'].map((part) => `/top${part.repeat(times)}`),
    `/top/l${'[k=1]'.repeat(times)}`,
    `/top[concat(${'1,'.repeat(times)}1)]`,
    `/top${'[self::*'.repeat(62)}${']'.repeat(62)}`,
  ]) {
    assert.equal(tried(text), 'answered', text.slice(0, 20));
  }
});

test('a mistake is named with its place', () => {
  const cases = {
    'cuont(a)': /character 1 .*no function "cuont"; did you mean count/,
    'not(a, b)': /not\(\) takes 1 argument, not 2/,
    'count(1)': /count\(\) works on nodes, not on a number/,
    "a = 'b": /character 5 .*no closing '/,
    'a b': /expected an operator or the end but found "b"/,
    'chlid::a': /did you mean child/,
    $x: /no variables/,
  };
  for (const [text, message] of Object.entries(cases))
    assert.throws(() => parseXPath(text), { name: 'XPathError', message });
});
