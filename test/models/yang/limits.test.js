import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readModuleSources } from '../../../dist/models/yang/load-schema.js';
import { canonicalNames, parseValue } from '../../../dist/models/yang/values.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { load, moduleText, refusalOf } from './modules.js';

/** `link(n, n + 1)` for each n below `length`. */
const links = (length, link) => Array.from({ length }, (_, n) => link(n, n + 1));
const LONG = 3000;

const CHAINS = {
  typedefs: [
    ...links(LONG, (n, next) => `typedef t${n} { type t${next}; }`),
    `typedef t${LONG} { type int8; }`,
  ],
  groupings: [
    'uses g0;',
    ...links(LONG, (n, next) => `grouping g${n} { uses g${next}; }`),
    `grouping g${LONG};`,
  ],
  leafrefs: [
    ...links(LONG, (n, next) => `leaf l${n} { type leafref { path /l${next}; } }`),
    `leaf l${LONG} { type int8; }`,
  ],
};

for (const [kind, chain] of Object.entries(CHAINS)) {
  test(`a long chain of ${kind} is refused in either order`, () => {
    for (const body of [chain, chain.toReversed()]) {
      assert.match(refusalOf(() => load([moduleText('m', body.join(' '))])).message, /maxNesting/);
    }
  });
}

const TOO_MUCH = {
  'nested statements': ['container c {'.repeat(100_000), /maxNesting/],
  'a chain of identities': [
    links(LONG, (n, next) => `identity i${n} { base i${next}; }`).join(' '),
    /maxNesting/,
  ],
  'a chain of features': [
    links(LONG, (n, next) => `feature f${n} { if-feature f${next}; }`).join(' '),
    /maxNesting/,
  ],
  'a tree deepened by augments': [
    `container c; ${links(250, (_, depth) => `augment ${'/c'.repeat(depth)} { container c; }`).join(' ')}`,
    /maxNesting/,
  ],
  'groupings that double': [
    `uses g0; grouping g60; ${links(60, (n, next) => `grouping g${n} { container a { uses g${next}; } container b { uses g${next}; } }`).join(' ')}`,
    /maxStatements/,
  ],
  'empty groupings that double': [
    `grouping g60; ${links(60, (n, next) => `grouping g${n} { uses g${next}; uses g${next}; }`)
      .reverse()
      .join(' ')}`,
    /maxStatements/,
  ],
  'unions that double': [
    `typedef t60 { type int8; } ${links(60, (n, next) => `typedef t${n} { type union { type t${next}; type t${next}; } }`).join(' ')}`,
    /maxStatements/,
  ],
  'leafrefs that double': [
    `leaf l60 { type int8; } ${links(60, (n, next) => `leaf l${n} { type union { ${`type leafref { path /l${next}; }`.repeat(2)} } }`).join(' ')}`,
    /maxUnionMembers/,
  ],
  'repeats of repeats': [
    'leaf x { type string { pattern "((a{1000}){1000}){1000}"; } }',
    /maxPatternSize/,
  ],
  'a count beyond all numbers': [
    `leaf x { type string { pattern "a{${'9'.repeat(400)}}"; } }`,
    /maxPatternSize/,
  ],
  'nested groups in a pattern': [
    `leaf x { type string { pattern "${'('.repeat(9000)}${')'.repeat(9000)}"; } }`,
    /maxNesting/,
  ],
  'nested parentheses in a must': [
    `container c { must "${'('.repeat(9000)}1${')'.repeat(9000)}"; }`,
    /must/,
  ],
  errors: [links(500, (n) => `leaf l${n} { type t${n}; }`).join(' '), /stopped after 100 errors/],
};

for (const [what, [body, expected]] of Object.entries(TOO_MUCH)) {
  test(`past its limit: ${what}`, () => {
    const limits = { maxStatements: 150_000 };
    assert.match(refusalOf(() => load([moduleText('m', body)], { limits })).message, expected);
  });
}

test('a long chain of imports is refused', () => {
  const texts = links(LONG, (n, next) => moduleText(`m${n}`, `import m${next} { prefix p; }`));
  assert.match(refusalOf(() => load(texts)).message, /maxNesting/);
});

test('a file over the size limit is refused', () => {
  const folder = temporaryFolder({ 'm.yang': moduleText('m', ' '.repeat(1000)) });
  assert.match(
    refusalOf(() => readModuleSources(folder, { limits: { maxFileBytes: 999 } })).message,
    /m\.yang/,
  );
});

test('a value that takes too much pattern work is too big, not invalid', () => {
  const schema = load([moduleText('m', 'leaf x { type string { pattern "[01]*1[01]{20}"; } }')], {
    limits: { maxPatternWork: 10_000 },
  });
  const value = links(2000, (n) => n.toString(2)).join('');
  assert.throws(() => parseValue(schema.root.children[0].type, value, canonicalNames(schema)), {
    name: 'ValueError',
    tooBig: true,
    message: /maxPatternWork/,
  });
});

test('huge values are judged without overflow, and quoted briefly', () => {
  const types = [
    'uint64;',
    'decimal64 { fraction-digits 2; }',
    'binary { length 1; }',
    'bits { bit a; }',
    'instance-identifier;',
    'string { pattern "(0|1)*x"; }',
  ];
  const schema = load([
    moduleText('m', types.map((type, n) => `leaf x${n} { type ${type} }`).join(' ')),
  ]);
  for (const { type } of schema.root.children) {
    const parse = () => parseValue(type, '10'.repeat(1_000_000), canonicalNames(schema));
    assert.throws(parse, ({ name, message }) => name === 'ValueError' && message.length < 300);
  }
});
