import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { compile } from 'xspattern';
import { measurePattern, patternFault } from '../../../dist/models/yang/patterns/check-pattern.js';
import { mendPattern } from '../../../dist/models/yang/patterns/mend-pattern.js';
import { PatternMatcher } from '../../../dist/models/yang/patterns/pattern-matcher.js';

const RUNS = { seed: 7950, numRuns: process.env.LOCKSTEP_SOAK ? 200_000 : 1500 };
const texts = fc.array(fc.string({ unit: fc.constantFrom(...'aaabb1-^$|[\né😀'), maxLength: 6 }), {
  minLength: 12,
  maxLength: 12,
});

function assertAgrees(pattern, values) {
  const [matcher, oracle] = [new PatternMatcher(pattern), compile(pattern)];
  for (const value of values) assert.equal(matcher.matches(value, Infinity), oracle(value), value);
}

test('the matcher agrees with xspattern on well-formed patterns', () => {
  const atoms = String.raw`a b a b 1 . ^ $ - 😀 \d \w \n \| \[ \p{L} \P{IsBasicLatin} [ab] [^a] [a-z-[b]] [|(*] [\]a] [a{1}]`;
  const { branches } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2 },
      { weight: 3, arbitrary: fc.constantFrom(...atoms.split(' ')) },
      tie('branches').map((inner) => `(${inner})`),
    ),
    piece: fc.tuple(
      tie('atom'),
      fc.constantFrom('', '', '?', '*', '+', '{2}', '{0}', '{0,2}', '{1,3}', '{2,}', '{0,}'),
    ),
    branches: fc
      .array(fc.array(tie('piece'), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((all) => all.map((pieces) => pieces.flat().join('')).join('|')),
  }));
  fc.assert(fc.property(branches, texts, assertAgrees), RUNS);
});

test('any text is a pattern exactly when xspattern takes it, and then means the same', () => {
  const soup = fc.string({
    unit: fc.constantFrom(...'aab1[[]]()-^|*?\\{},', '{1}', '{2,1}', '\\p{L}'),
    maxLength: 7,
  });
  const property = fc.property(soup, texts, (pattern, values) => {
    if (patternFault(pattern) === undefined) assertAgrees(pattern, values);
    else assert.throws(() => compile(pattern));
  });
  fc.assert(property, RUNS);
});

test('a long value costs no more steps than a short one', () => {
  const matcher = new PatternMatcher('([0-9a-f]{2}(:[0-9a-f]{2})*)?');
  assert.equal(matcher.matches(`00${':ab'.repeat(1_000_000)}`, 1000), true);
});

test('a pattern with countless states stops at the bound, and stays right after forgetting', () => {
  const value = Array.from({ length: 3000 }, (_, n) => n.toString(2)).join('');
  const matcher = new PatternMatcher('[01]*1[01]{20}');
  assert.equal(matcher.matches(value, 10_000), undefined);
  assert.equal(matcher.matches(`${value}1${'0'.repeat(20)}`, Infinity), true);
  assert.equal(matcher.matches(`${value}0${'1'.repeat(20)}`, Infinity), false);
});

test('the size of a pattern counts its repeats', () => {
  assert.deepEqual(measurePattern('[a-z]{10}x*'), { size: 11, depth: 0 });
  assert.deepEqual(measurePattern('((a{9}){9}){2,}'), { size: 182, depth: 2 });
});

for (const [written, mended] of [
  [String.raw`a\/b\$`, 'a/b$'],
  [String.raw`[\w-.]`, String.raw`[\w\-.]`],
  ['[a-z-_]', String.raw`[a-z\-_]`],
  ['[a[b]', String.raw`[a\[b]`],
  ['{a}]', String.raw`\{a\}\]`],
  ['(?:a|b).*?', '(a|b).*'],
]) {
  test(`mends ${written}`, () => {
    assert.equal(mendPattern(written), mended);
    assert.equal(patternFault(mended), undefined);
  });
}
