import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { InputError } from '../../../dist/base/text/input-error.js';
import { loadSchema } from '../../../dist/models/yang/load-schema.js';
import { canonicalNames, parseValue, ValueError } from '../../../dist/models/yang/values.js';
import { moduleText } from './modules.js';
import { INVALID, textsOf, VALID } from './verdict-cases.js';

const RUNS = { seed: 6020, numRuns: process.env.LOCKSTEP_SOAK ? 100_000 : 1500 };
const CASES = [...VALID, ...INVALID.map(([texts]) => texts)];
const tokensOf = (text) => text.match(/"[^"]*"|[;{}]|[^\s;{}]+/g) ?? [];
const BODIES = CASES.filter((each) => typeof each === 'string');
const TOKENS = [...new Set(CASES.flatMap(textsOf).flatMap(tokensOf))];
const WORDS = TOKENS.filter((token) => !';{}'.includes(token));
const STATEMENTS = [
  ...new Set(BODIES.flatMap((body) => body.match(/[a-z-]+ [^;{}]+(?:;|\{[^{}]*\})/g) ?? [])),
];
const VALUES = ['', '1', ' 01 ', 'a', 'm:c', "/m:l[k='a']", '/m:x', '1.50'];

/** Loading gives a schema whose types judge any value, or else an InputError that has a place. */
function assertOrderly(texts) {
  let schema;
  try {
    schema = loadSchema({ sources: texts.map((text, index) => ({ file: `${index}.yang`, text })) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    assert.ok(error.diagnostics[0].line >= 1, error.message);
    assert.doesNotMatch(error.message, /[^\P{Cc}\n]/u);
    return;
  }
  for (const { type } of schema.root.children.filter((node) => node.type)) {
    for (const value of VALUES) {
      try {
        parseValue(type, value, canonicalNames(schema));
      } catch (error) {
        if (!(error instanceof ValueError)) throw error;
      }
    }
  }
}

/** The texts of a case, with the first changed by up to three edits of its tokens. */
const mutated = (edit) =>
  fc
    .tuple(
      fc.constantFrom(...CASES),
      fc.array(fc.tuple(fc.nat(), edit), { minLength: 1, maxLength: 3 }),
    )
    .map(([texts, edits]) => {
      const [text, ...others] = textsOf(texts);
      const tokens = tokensOf(text);
      for (const [place, change] of edits) change(tokens, place % tokens.length);
      return [tokens.join(' '), ...others];
    });

test('modules with tokens added, dropped or garbled', () => {
  const token = fc.oneof(fc.constantFrom(...TOKENS), fc.string({ unit: 'binary', maxLength: 4 }));
  const edit = fc.tuple(fc.nat(2), token).map(
    ([count, text]) =>
      (tokens, at) =>
        tokens.splice(at, count, text),
  );
  fc.assert(fc.property(mutated(edit), assertOrderly), RUNS);
});

test('modules with other arguments and further statements', () => {
  const edit = fc
    .tuple(fc.boolean(), fc.constantFrom(...WORDS), fc.constantFrom(...STATEMENTS))
    .map(([renames, word, statement]) => (tokens, at) => {
      const end = tokens.findIndex((token, index) => index > at && ';{'.includes(token));
      if (renames) tokens[end - 1] = word;
      else tokens.splice(end + 1, 0, statement);
    });
  fc.assert(fc.property(mutated(edit), assertOrderly), RUNS);
});

test('modules made of the parts of others, whose names clash and refer to each other', () => {
  const wrappers = [
    '_',
    '_',
    'container c { _ }',
    'grouping g { _ } uses g;',
    'choice c { case a { _ } }',
    'rpc r { input { _ } }',
    'augment /c { _ }',
    'list l { key k; _ }',
  ];
  const part = fc
    .tuple(fc.constantFrom(...wrappers), fc.constantFrom(...BODIES))
    .map(([wrapper, body]) => wrapper.replace('_', () => body));
  const texts = fc
    .array(part, { minLength: 1, maxLength: 3 })
    .map((parts) => [moduleText('m', parts.join(' '))]);
  fc.assert(fc.property(texts, assertOrderly), RUNS);
});
