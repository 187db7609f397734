import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { JsonError } from '../../../dist/base/json/json-node.js';
import { parseJson } from '../../../dist/base/json/parse-json.js';
import { runNow } from '../../../dist/base/work/work.js';
import { seeded } from '../../support/seeded.js';

const parse = (text) => runNow(parseJson(Buffer.from(text)));

function valueOf(node) {
  const children = [...node.children()];
  if (node.kind === 'object')
    return Object.fromEntries(children.map((it) => [it.name, valueOf(it)]));
  if (node.kind === 'array') return children.map(valueOf);
  return node.kind === 'string' ? node.text : JSON.parse(node.text);
}

function outcome(read, expectedError) {
  try {
    return read();
  } catch (error) {
    assert.ok(error instanceof expectedError, error);
    return 'refused';
  }
}

test('accepts what JSON.parse accepts and nothing else, with the same value', () => {
  const piece = fc.constantFrom('', ...'{}[],:"\\ \n0-e.u', 'null', '"a"', '\u0001', 'é');
  fc.assert(
    fc.property(
      fc.json({ stringUnit: 'binary' }),
      fc.nat(),
      fc.nat(2),
      piece,
      (json, at, cut, put) => {
        const place = at % (json.length + 1);
        const text = (json.slice(0, place) + put + json.slice(place + cut)).toWellFormed();
        assert.deepEqual(
          outcome(() => valueOf(parse(text)), JsonError),
          outcome(() => JSON.parse(text), SyntaxError),
        );
      },
    ),
    seeded(2000),
  );
});

test('keeps every digit, and a name that is given twice', () => {
  const members = [...parse('\ufeff{"a": 18446744073709551615,\n"a": 1.10}').children()];
  assert.deepEqual(
    members.map(({ name, text, line }) => [name, text, line]),
    [
      ['a', '18446744073709551615', 1],
      ['a', '1.10', 2],
    ],
  );
});

test('pauses within a long string, and reads it across the pauses', () => {
  const text = 'é\n"'.repeat(100_000);
  const work = parseJson(Buffer.from(JSON.stringify([text])));
  let [pauses, step] = [0, work.next()];
  for (; !step.done; step = work.next()) pauses++;
  assert.ok(pauses > 20);
  assert.deepEqual(valueOf(step.value), [text]);
});

for (const [text, line, message] of [
  ['', 1, /it is empty/],
  ['{"a": 1,\n}', 2, /remove the comma/],
  ['{\n// note\n}', 2, /no comments/],
  ["{'a': 1}", 1, /double quotes/],
  ['{"a":\n\n007}', 3, /cannot start with 0/],
  ['{"a": 1\n"b": 2}', 2, /expected a comma/],
  ['{"a": "C:\\dir"}', 1, /unknown escape/],
  ['{"a": [1', 1, /ends too soon/],
  ['['.repeat(1_000_000), 1, /deeper than the limit of 256/],
]) {
  test(`explains ${JSON.stringify(text.slice(0, 20))}`, () => {
    assert.throws(() => parse(text), { name: 'JsonError', line, message });
  });
}
