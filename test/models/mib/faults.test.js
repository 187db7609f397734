import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { translateMibs } from '../../../dist/models/mib/translate-mibs.js';
import { InputError } from '../../../dist/base/text/input-error.js';
import {
  acmeMib,
  nodeNamed,
  object,
  schemaOfTranslation,
  table,
  translate,
} from '../../support/mibs.js';
import { seeded } from '../../support/seeded.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const scalar = (syntax, options) => object('acmeValue', syntax, 'acme 1', options);
const ENUMERATION = 'INTEGER { on(1), off(2) }';
const CLEAN = acmeMib(scalar(ENUMERATION, { description: 'Zürich' }));
const plainText = ({ modules }) => modules.find(({ file }) => file === 'ACME-MIB.yang').text;

const SAME_MEANING = {
  CRLF: CLEAN.replaceAll('\n', '\r\n'),
  'old Mac line ends': `-- comment\n${CLEAN}`.replaceAll('\n', '\r'),
  'a byte-order mark': `\ufeff${CLEAN}`,
  'Latin-1': Buffer.from(CLEAN, 'latin1'),
  'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
  'text around the module': `Dear "customer, see END below\n-- OLD-MIB DEFINITIONS ::= BEGIN\n${CLEAN}Copyright's "end\x1a`,
  'runs of dashes': CLEAN.replace(
    'acme OBJECT',
    '-----\n--- a -- b --- c\n------- heading -------\nacme OBJECT',
  ),
  'a comment that is closed': CLEAN.replace('on(1),', 'on(1), -- first -- ').replace(
    'off(2) }',
    'off(2) }\n',
  ),
  'a comment against a name': CLEAN.replace('read-create', 'read-create--why\n'),
  'a comment in the header': CLEAN.replace(
    ' DEFINITIONS',
    ' -- v2\n{ iso 3 } DEFINITIONS IMPLICIT TAGS\n',
  ),
  'a page break': CLEAN.replace(
    ' STATUS',
    '\nAuthor    Standards Track    [Page 7]\n\f\nRFC 9999    Acme MIB    June 2004\n STATUS',
  ),
  'typographic quotes': CLEAN.replace('"Zürich"', '“Zürich”'),
  'a macro definition': CLEAN.replace(
    'acme OBJECT',
    'OBJECT-TYPE MACRO ::= BEGIN TYPE NOTATION ::= "SYNTAX" type END\nacme OBJECT',
  ),
  'clauses out of order': CLEAN.replace(/(MAX-ACCESS \S+) (STATUS \S+)/, '$2 $1'),
  'no semicolon after the imports': CLEAN.replace(';', ''),
  'a named number': CLEAN.replace('acme OBJECT', 'limit INTEGER ::= 600\nacme OBJECT'),
};

for (const [what, text] of Object.entries(SAME_MEANING)) {
  test(`a MIB with ${what} translates like a clean one`, () => {
    assert.equal(plainText(translate(text)), plainText(translate(CLEAN)));
  });
}

const typeOf = ({ type }) =>
  (type.range ?? type.length)?.text ?? (type.values ? [...type.values.keys()].join() : type.kind);

// What is wrong, the MIB, the warning, and the type that acmeValue gets.
const MENDED = [
  [
    'a stray comma',
    acmeMib(scalar('INTEGER { on(1),, off(2), }')),
    /^5: ignored a stray comma/,
    'on,off',
  ],
  [
    'a missing comma',
    acmeMib(scalar('INTEGER { on_1(1) 2nd(2) }')),
    /^5: supplied a missing comma/,
    'on_1,2nd',
  ],
  [
    'a value labelled twice',
    acmeMib(scalar('INTEGER { on(1), up(1), on(2) }')),
    /^5: .*"up"/,
    'on,on_2',
  ],
  [
    'a name never imported',
    acmeMib(scalar('InterfaceIndex')),
    /^5: InterfaceIndex is neither defined nor imported; using the one in IF-MIB/,
    '1..2147483647',
  ],
  [
    'a base type never imported',
    acmeMib(scalar('Gauge32 (1..5)')),
    /^5: Gauge32 is neither defined nor imported/,
    '1..5',
  ],
  [
    'an import from the wrong module',
    acmeMib(scalar('TimeInterval'), 'TimeInterval FROM IF-MIB'),
    /^3: imports TimeInterval from IF-MIB, which does not define it; using the one in SNMPv2-TC/,
    '0..2147483647',
  ],
  [
    'a wrong import that nothing needs',
    acmeMib(scalar(ENUMERATION), 'nothing FROM IF-MIB'),
    /^3: imports nothing from IF-MIB/,
    'on,off',
  ],
  [
    'an obsolete module',
    acmeMib(scalar('PhysAddress'), 'PhysAddress FROM RFC1158-MIB'),
    /^3: imports the obsolete or misspelt RFC1158-MIB/,
    'string',
  ],
  [
    'a range too wide for INTEGER',
    acmeMib(scalar('INTEGER (0..4294967295)')),
    /^5: .*using Unsigned32/,
    '0..4294967295',
  ],
  [
    'a size beyond its convention',
    acmeMib(scalar('DisplayString (SIZE (0..1024))')),
    /^5: .*not within 0\.\.255/,
    '0..1024',
  ],
  [
    'a range in place of a size',
    acmeMib(scalar('OCTET STRING (9..1 | 4..12)')),
    /^5: .*as its SIZE/,
    '1..12',
  ],
  [
    'a type in the wrong case',
    acmeMib(scalar('Integer (1..2)')),
    /^5: there is no type Integer; using INTEGER/,
    '1..2',
  ],
  [
    'an object defined twice',
    acmeMib(scalar(ENUMERATION).repeat(2)),
    /^6: acmeValue is defined twice/,
    'on,off',
  ],
  ...[
    ['OBJECT-TYPE SYNTAX', 'OBJECT_TYPE SYNTAX', /^5: read "OBJECT_TYPE" as OBJECT-TYPE/],
    ['OBJECT-TYPE SYNTAX', 'OBJECT TYPE SYNTAX', /^5: read "OBJECT TYPE" as OBJECT-TYPE/],
    ['OBJECT IDENTIFIER', 'OBJECT-IDENTIFIER', /^4: read .* as OBJECT IDENTIFIER/],
    ['MAX-ACCESS', 'MAX_ACCESS', /^5: read .* as MAX-ACCESS/],
    ['::= { acme', ':: = { acme', /^5: read .* as ::=/],
    ['read-create', 'readCreate', /^5: read .* as read-create/],
    ['current', 'depreciated', /^5: read .* as deprecated/],
    ['on(1),', 'on(1), ???', /^5: ignored a stray "\?"/],
    ['::= { acme', 'DEFVAL (on) ::= { acme', /^5: supplied the braces/],
    ['SNMPv2-TC', 'SNMPV2_TC', /^3: .* misspelt SNMPV2_TC; using SNMPv2-TC/],
    ['SNMPv2-SMI', 'RFC1902-SMI', /^2: .* RFC1902-SMI; using SNMPv2-SMI/],
  ].map(([right, slip, warning]) => [slip, CLEAN.replace(right, slip), warning, 'on,off']),
  ...['OCTET_STRING', 'Octet String', 'STRING', 'Hex-STRING'].map((type) => [
    type,
    acmeMib(scalar(`${type} (size 1..max)`)),
    /^5: .*OCTET STRING/,
    '1..65535',
  ]),
  ['a dash in a range', acmeMib(scalar('INTEGER (+1-9)')), /^5: read the dash/, '1..9'],
  [
    'two bits that YANG spells alike',
    acmeMib(scalar('BITS { a/b(0), a_b(1) }')),
    /^5: .*now "a_b_1"/,
    'bits',
  ],
  [
    'a column repeated in an augmentation',
    acmeMib(
      table('a', 1, 'INDEX { acmeValue }', [['acmeValue', ENUMERATION]]) +
        table('b', 2, 'AUGMENTS { aEntry }', [['acmeValue', 'Integer32']]),
    ),
    /^12: acmeValue is defined twice/,
    'on,off',
  ],
  ['no END', CLEAN.replace(/END\n$/, ''), /has no END/, 'on,off'],
];

for (const [what, text, warning, type] of MENDED) {
  test(`${what} is mended with a warning`, () => {
    const translation = translate(text);
    assert.match(translation.warnings[0], warning);
    assert.equal(typeOf(nodeNamed(schemaOfTranslation(translation), 'acmeValue')), type);
  });
}

test('a DEFVAL that does not fit its type is dropped with a warning', () => {
  const cases = [
    [ENUMERATION, 'maybe'],
    ['Integer32 (1..9)', '0'],
    ['OCTET STRING (SIZE (4))', "''H"],
    ['IpAddress', '"x"'],
    ['DisplayString', "'00'H"],
    ['RowPointer', 'nowhere'],
    ['BITS { a(0) }', '{ b }'],
  ];
  for (const [syntax, value] of cases) {
    const translation = translate(acmeMib(scalar(syntax, { clauses: `DEFVAL { ${value} }` })));
    assert.match(
      translation.warnings.join(),
      /^5: the DEFVAL .* does not fit the type of acmeValue/,
    );
    assert.equal(nodeNamed(schemaOfTranslation(translation), 'acmeValue').default, undefined);
  }
});

test('quotation marks inside a description stay in it', () => {
  const text = plainText(
    translate(acmeMib(scalar(ENUMERATION, { description: 'say "on" or "off"' }))),
  );
  assert.match(text, /description "say \\"on\\" or \\"off\\"";/);
});

test('names that YANG or JavaScript treat specially work', () => {
  const names = [
    'xmlValue',
    '3comValue',
    '__proto__',
    'constructor',
    'with_underscore',
    'ieee802.1x',
  ];
  const schema = schemaOfTranslation(
    translate(acmeMib(names.map((name, at) => object(name, 'Integer32', `acme ${at}`)).join(''))),
  );
  assert.deepEqual(
    nodeNamed(schema, 'acme').children.map(({ name }) => name),
    names.with(1, '_3comValue'),
  );
});

test('a label may be END', () => {
  const schema = schemaOfTranslation(translate(acmeMib(scalar('INTEGER { START(1), END(2) }'))));
  assert.equal(typeOf(nodeNamed(schema, 'acmeValue')), 'START,END');
});

test('an import is found by its content, in any file, and only what is used must be sound', () => {
  const other =
    'X-MIB DEFINITIONS ::= BEGIN END OTHER-MIB DEFINITIONS ::= BEGIN\nLevel ::= INTEGER (1..3)\nbad OBJECT IDENTIFIER ::= { nowhere 1 } END';
  const searchPaths = [
    temporaryFolder({ 'deep/rfc9999.doc': other, 'logo.png': Buffer.from([0x89, 0, 0xff]) }),
  ];
  const translation = translate(
    acmeMib(scalar('Level'), 'Level FROM OTHER-MIB'),
    {},
    { searchPaths },
  );
  assert.equal(typeOf(nodeNamed(schemaOfTranslation(translation), 'acmeValue')), '1..3');
  assert.match(translation.warnings.join(), /^3: left out of this imported module: nowhere/);
});

const defining = (module) => `${module} DEFINITIONS ::= BEGIN Level ::= INTEGER END`;
const chain = (length) => Array.from({ length }, (_, at) => `T${at} ::= T${at + 1}\n`).join('');

const REFUSED = [
  [
    'missing imports',
    acmeMib('', 'a FROM A-MIB\nb FROM B-MIB'),
    /acme.txt:3: imports A-MIB, which is not shipped and not in .*lockstep-.*--path\n.*acme.txt:4: imports B-MIB/,
  ],
  [
    'an unknown type',
    acmeMib(`Levels ::= INTEGER\n${scalar('Level')}`),
    /acme.txt:6: Level is neither defined nor imported; did you mean Levels\?/,
  ],
  [
    'a name that two modules define',
    acmeMib(scalar('Level')),
    /the right one of A-MIB, B-MIB/,
    { a: defining('A-MIB'), b: defining('B-MIB') },
  ],
  [
    'a placeholder in an OID',
    acmeMib('draft OBJECT IDENTIFIER ::= { acme xxx }'),
    /:5: in "draft": expected a number but found "xxx"/,
  ],
  [
    'an unknown access',
    acmeMib(scalar('Integer32', { access: 'sometimes' })),
    /:5: in "acmeValue": expected one of .*read-only/,
  ],
  [
    'a misspelt macro',
    acmeMib(scalar('Integer32').replace('OBJECT-TYPE', 'OBJECT-TIPE')),
    /:5: expected a definition .* found "acmeValue"/,
  ],
  [
    'an OID in a circle',
    acmeMib('a OBJECT IDENTIFIER ::= { b 1 } b OBJECT IDENTIFIER ::= { a 1 }'),
    /depends on itself/,
  ],
  [
    'a row that augments itself',
    acmeMib(table('a', 1, 'AUGMENTS { aEntry }', [['aValue', 'Integer32']])),
    /aEntry augments itself/,
  ],
  [
    'an index that is no object',
    acmeMib(table('a', 1, 'INDEX { acme }', [['aValue', 'Integer32']])),
    /names acme, which is not an OBJECT-TYPE/,
  ],
  ['types nested too deep', acmeMib(`${chain(40)}T40 ::= INTEGER`), /over 32 others/],
  [
    'brackets nested too deep',
    acmeMib(`X ::= SEQUENCE ${'{'.repeat(100_000)}`),
    /:5: brackets nest deeper than the limit of 32/,
  ],
  [
    'a quotation mark that hides definitions',
    acmeMib('a 19" rack\nb OBJECT IDENTIFIER ::= { acme 1 }'),
    /:5: expected a definition/,
  ],
  ['no module', 'module acme { }', /acme.txt: holds no MIB module/],
];

for (const [what, text, message, others] of REFUSED) {
  test(`a MIB with ${what} is refused, with the cause`, () => {
    assert.throws(() => translate(text, others), { name: 'InputError', message });
  });
}

test('a file over the size limit, and two versions of a module, are refused', () => {
  assert.throws(
    () => translate(CLEAN, {}, { limits: { maxFileBytes: 100 } }),
    /larger than the limit of 100 bytes/,
  );
  const files = [temporaryFolder({ one: CLEAN, same: CLEAN, two: acmeMib('') })];
  assert.throws(() => translateMibs({ files }), {
    message: /^[^\n]*two:1: defines ACME-MIB, and so does .*one; load one of them at a time$/,
  });
});

test('a damaged MIB gives either modules that load or an InputError', () => {
  const whole = acmeMib(
    [
      'Hex ::= TEXTUAL-CONVENTION DISPLAY-HINT "1x:" STATUS deprecated DESCRIPTION "" SYNTAX OCTET STRING ( SIZE ( 1 .. 4 ) )\n',
      table('a', 1, 'INDEX { ifIndex , IMPLIED aName }', [
        ['aName', 'Hex'],
        ['aBits', 'BITS { x ( 0 ) , y ( 1 ) }', { clauses: 'DEFVAL { { x } }' }],
      ]),
      table('b', 2, 'AUGMENTS { aEntry }', [
        ['bSize', 'Unsigned32 ( 1 .. 9 )', { clauses: 'DEFVAL { 3 }' }],
        ['bMac', 'MacAddress', { clauses: "DEFVAL { '000000000000'H }" }],
      ]),
      'event NOTIFICATION-TYPE OBJECTS { aBits , bSize } STATUS current DESCRIPTION "" ::= { acme 0 1 }\n',
    ].join(''),
    'ifIndex FROM IF-MIB',
  );
  const words = whole.split(/(?<=\s)/);
  const word = fc.oneof(
    fc.constantFrom(...words),
    fc.constantFrom('', '', '-1 ', '99999999999 ', '"', '-- ', 'obsolete ', 'MAX '),
    fc.string(),
  );
  const damage = fc.array(fc.tuple(fc.nat(words.length - 1), word), { minLength: 1, maxLength: 3 });
  let loaded = 0;
  const property = fc.property(damage, (changes) => {
    const text = changes
      .reduce((all, [at, replacement]) => all.with(at, replacement), words)
      .join('');
    let translation;
    try {
      translation = translateMibs({ files: [join(temporaryFolder({ mib: text }), 'mib')] });
    } catch (error) {
      return assert.ok(error instanceof InputError, error.stack);
    }
    schemaOfTranslation(translation);
    loaded++;
  });
  fc.assert(property, seeded(300));
  assert.ok(loaded > 30);
});

test('a table with no row is a list of its children, with a warning', () => {
  for (const [clauses, key] of [
    ['INDEX { jobIndex }', 'jobIndex'],
    ['', 'oid-suffix'],
  ]) {
    const translation = translate(
      acmeMib(
        object('jobs', 'SEQUENCE OF Job', 'acme 1', { access: 'not-accessible', clauses }) +
          object('jobIndex', 'Integer32', 'jobs 1') +
          object('jobName', 'DisplayString', 'jobs 2'),
      ),
    );
    assert.match(translation.warnings.join(), /table jobs has no row/);
    const { parent } = nodeNamed(schemaOfTranslation(translation), 'jobName');
    assert.deepEqual([parent.kind, parent.keys.map(({ name }) => name)], ['list', [key]]);
  }
});
