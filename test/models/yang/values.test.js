import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { escapeText } from '../../../dist/base/xml/escape.js';
import {
  canonicalNames,
  derivesFrom,
  mayNeedPrefixes,
  parseValue,
  resolvedType,
  valueToXml,
} from '../../../dist/models/yang/values.js';
import { findSchemaNode } from '../../support/find-schema-node.js';
import { needs, repoPath } from '../../support/needs.js';
import { schemaOf } from '../../support/schema.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { moduleText } from './modules.js';

// For each type: texts with their canonical form, or with the error that they must give.
const AS_YANGLINT = {
  'uint8;': {
    0: '0',
    '010': '10',
    '+7': '7',
    '-0': '0',
    ' 5\n': '5',
    255: '255',
    256: /outside the range 0\.\.255/,
    '-1': /outside/,
    '': /not an integer/,
    '1.0': /not an integer/,
    '0x1F': /not an integer/,
    '1e2': /not an integer/,
    '1 2': /not an integer/,
  },
  'int64;': {
    '-9223372036854775808': '-9223372036854775808',
    '9007199254740993': '9007199254740993',
    '9223372036854775808': /outside/,
    ['9'.repeat(40)]: /outside/,
  },
  'uint64;': { '018446744073709551615': '18446744073709551615', '18446744073709551616': /outside/ },
  'int8 { range "min..-5 | 3 | 9..max"; }': {
    '-5': '-5',
    3: '3',
    4: /-128\.\.-5 \| 3 \| 9\.\.127/,
  },
  'decimal64 { fraction-digits 2; }': {
    1: '1.0',
    '+01.50': '1.5',
    '-0.05': '-0.05',
    '-0.00': '0.0',
    '1.230': '1.23',
    '92233720368547758.07': '92233720368547758.07',
    '92233720368547758.08': /outside/,
    1.234: /at most 2 decimals/,
    '1e1': /not a number/,
  },
  'string { length "2..3"; }': {
    ' a ': ' a ',
    '😀😀😀': '😀😀😀',
    '😀': /has 1 characters, but the length must be 2\.\.3/,
  },
  'string { pattern "[a-z$]+"; pattern "x.*" { modifier invert-match; } }': {
    a$: 'a$',
    a1: /must match the pattern \[a-z\$\]\+/,
    xa: /must not match/,
  },
  'binary { length "1..2"; }': {
    'AQ==': 'AQ==',
    'AQI=': 'AQI=',
    AQID: /has 3 octets/,
    '': /has 0 octets/,
    AQ: /not base64/,
    'A*==': /not base64/,
  },
  'boolean;': { true: 'true', True: /did you mean true/, 1: /not one of true, false/ },
  'empty;': { '': '', x: /has no value/ },
  'enumeration { enum up; enum "a b"; }': {
    'a b': 'a b',
    upp: /not one of up, a b; did you mean up/,
    constructor: /not one of/,
  },
  'bits { bit b { position 4; } bit a { position 1; } }': {
    'b  a': 'a b',
    '': '',
    'a a': /twice/,
    c: /not a set of the bits b, a/,
  },
  'union { type uint8; type enumeration { enum x; } }': {
    '07': '7',
    x: 'x',
    y: /fits no type.*0\.\.255.*one of x/,
  },
  'identityref { base animal; }': {
    cat: 'v:cat',
    'p:cat': 'v:cat',
    'p:animal': /not an identity derived from v:animal; choose from v:cat/,
    'q:cat': /prefix that is declared for urn:v/,
  },
  'instance-identifier { require-instance false; }': {
    "/p:l[p:n='01'][p:kind='p:cat']/p:s[.=\"it's\"]": "/v:l[n='1'][kind='v:cat']/s[.=\"it's\"]",
    '/p:l/p:n': /takes \[n=/,
    "/p:l[p:n='x'][p:kind='p:cat']": /not an integer/,
    '/p:none': /has no v:none/,
    "/p:l[p:n='1'][p:kind='p:cat']/n": /needs a prefix/,
    'p:l': /write it as/,
  },
  'inet:ip-address;': {
    '10.0.0.1': '10.0.0.1',
    '2001:DB8:0:0:1:0:0:01': '2001:db8::1:0:0:1',
    'FE80::01%Eth0': 'fe80::1%Eth0',
    '::ffff:a00:1': '::ffff:10.0.0.1',
    '1:0:2:3:4:5:6:7': '1:0:2:3:4:5:6:7',
    '10.0.0.256': /not a valid ipv4-address/,
    ':::': /ipv6-address/,
  },
  'inet:ip-prefix;': {
    '10.1.255.3/17': '10.1.128.0/17',
    '1.2.3.4/0': '0.0.0.0/0',
    '2001:DB8:ffff::1/36': '2001:db8:f000::/36',
    '::1.2.3.4/128': '::1.2.3.4/128',
    '::/0': '::/0',
    '10.0.0.0/33': /ipv4-prefix/,
  },
};

// Here Lockstep follows RFC 6991 or tolerates layout, where yanglint 2.1.30 does not.
const OURS = {
  'yang:mac-address;': { 'AA:0B:00:00:00:FF': 'aa:0b:00:00:00:ff' },
  'yang:xpath1.0;': {
    "/p:l[p:kind='p:cat' or child::p:s='p: x' or p:n=$USER]":
      "/v:l[v:kind='v:cat' or child::v:s='p: x' or v:n=$USER]",
    '/q:l': /prefix q/,
    '/p:l[': /not an XPath expression/,
  },
  'binary;': { 'AR==': 'AQ==', '\n AQID\n BA==\n': 'AQIDBA==' },
  'string;': { 'a\u0001': /XML cannot carry/, '\ud800': /XML cannot carry/ },
  'enumeration { enum up; }': { '\n  up\n': 'up' },
  'union { type enumeration { enum up; } type string; }': { ' up ': ' up ' },
  'union { type identityref { base animal; } type boolean; }': {
    ' p:cat ': 'v:cat',
    ' true ': 'true',
  },
  'leafref { path "/l/n"; }': { '007': '7' },
  'uint8 { range 1 { error-message "one only"; error-app-tag not-one; } }': { 2: /^one only$/ },
};

const TYPES = Object.keys({ ...AS_YANGLINT, ...OURS });
const MODULE = moduleText(
  'v',
  `import ietf-inet-types { prefix inet; } import ietf-yang-types { prefix yang; }
   identity animal; identity cat { base animal; }
   list l { key "n kind"; leaf n { type yang:gauge32; } leaf kind { type identityref { base animal; } } leaf-list s { type string; } }
   ${TYPES.map((type, index) => `leaf x${index} { type ${type} }`).join('\n')}`,
);
const schema = schemaOf(
  MODULE,
  'module w { namespace urn:w; prefix v; import v { prefix o; } augment /o:l { container c; } }',
);
const typeOf = (type) => findSchemaNode(schema, `/v:x${TYPES.indexOf(type)}`).type;
const names = {
  schema,
  notation: 'xml',
  moduleOf: (prefix) => (['', 'p'].includes(prefix) ? schema.moduleNamed.get('v') : undefined),
};

for (const [type, cases] of Object.entries({ ...AS_YANGLINT, ...OURS })) {
  test(`values of ${type}`, () => {
    for (const [text, expected] of Object.entries(cases)) {
      const parse = () => parseValue(typeOf(type), text, names);
      if (expected instanceof RegExp)
        assert.throws(parse, { name: 'ValueError', message: expected }, text);
      else {
        assert.equal(parse(), expected);
        assert.equal(parseValue(typeOf(type), expected, canonicalNames(schema)), expected);
        const xml = valueToXml(typeOf(type), expected, schema);
        const moduleOf = (prefix) => schema.moduleInNamespace.get(xml.prefixes.get(prefix));
        assert.equal(parseValue(typeOf(type), xml.text, { ...names, moduleOf }), expected);
      }
    }
  });
}

test('yanglint gives the same verdicts and canonical forms', needs('yanglint'), () => {
  const differences = Object.entries(AS_YANGLINT).flatMap(([type, cases]) =>
    Object.entries(cases).flatMap(([text, expected]) => {
      const leaf = `x${TYPES.indexOf(type)}`;
      const xml = `<${leaf} xmlns="urn:v" xmlns:p="urn:v">${escapeText(text)}</${leaf}>`;
      const cwd = temporaryFolder({ 'v.yang': MODULE, 'data.xml': xml });
      const options = ['-t', 'config', '-f', 'json', '-p', repoPath('yang', 'protocol')];
      const { status, stdout } = spawnSync('yanglint', [...options, 'v.yang', 'data.xml'], {
        cwd,
        encoding: 'utf8',
      });
      const theirs =
        status === 0
          ? String(JSON.parse(stdout)[`v:${leaf}`]).replace(/^cat$/, 'v:cat')
          : undefined;
      return theirs === (expected instanceof RegExp ? undefined : expected)
        ? []
        : [{ type, text, theirs }];
    }),
  );
  assert.deepEqual(differences, []);
});

test('an error carries the app-tag of the restriction', () => {
  assert.throws(() => parseValue(typeOf(TYPES.at(-1)), '2', names), {
    appTag: 'not-one',
    tooBig: false,
  });
});

test('two modules with one prefix get different ones in an instance-identifier', () => {
  const type = typeOf('instance-identifier { require-instance false; }');
  assert.deepEqual(valueToXml(type, "/v:l[n='1'][kind='v:cat']/w:c", schema), {
    text: "/v:l[v:n='1'][v:kind='v:cat']/v2:c",
    prefixes: new Map([
      ['v', 'urn:v'],
      ['v2', 'urn:w'],
    ]),
  });
});

test('questions about a type look through its leafref', () => {
  const type = typeOf('leafref { path "/l/n"; }');
  assert.equal(resolvedType(type).name, 'uint32');
  assert.equal(derivesFrom(type, 'ietf-yang-types', 'gauge32'), true);
  assert.equal(derivesFrom(type, 'v', 'gauge32'), false);
  assert.equal(mayNeedPrefixes(type), false);
});
