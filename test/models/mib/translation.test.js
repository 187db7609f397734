import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { writeTranslation } from '../../../dist/models/mib/write-translation.js';
import { schemaPath } from '../../../dist/models/yang/lookup.js';
import {
  acmeMib,
  nodeNamed,
  object,
  schemaOfTranslation,
  table,
  translate,
} from '../../support/mibs.js';
import { needs } from '../../support/needs.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const [key, readOnly] = [{ access: 'not-accessible' }, { access: 'read-only' }];
const defval = (value) => ({ clauses: `DEFVAL { ${value} }` });
const convention = (name, hint, syntax, status = 'current') =>
  `${name} ::= TEXTUAL-CONVENTION ${hint && `DISPLAY-HINT "${hint}"`} STATUS ${status} DESCRIPTION "" SYNTAX ${syntax}\n`;

const MIB = acmeMib(
  [
    'acmeMib MODULE-IDENTITY LAST-UPDATED "202401020000Z" ORGANIZATION "Acme" CONTACT-INFO "c" DESCRIPTION "a \\ b"',
    '  REVISION "9901010000Z" DESCRIPTION "first" ::= { acme 100 }\n',
    'acmeKind OBJECT-IDENTITY STATUS current DESCRIPTION "" ::= { acme 101 }\n',
    convention('Dotted', '1d.', 'OCTET STRING (SIZE (2))'),
    convention('Old', '', 'Integer32 (1..9)', 'obsolete'),
    object('acmeName', 'DisplayString (SIZE (0..8))', 'acme 1', {
      access: 'read-write',
      ...defval('"x"'),
    }),
    object('acmeReason', 'Old', 'acme 2', { access: 'accessible-for-notify' }),
    object('acmeDeep', 'Integer32', 'acme 9 9 1', readOnly),
    table('port', 3, 'INDEX { portId, IMPLIED portName }', [
      ['portId', 'Unsigned32', key],
      ['portName', 'DisplayString', key],
      ['portFlags', 'BITS { a(0), b(9) }', defval('{ b }')],
      ['portMode', 'INTEGER { on(1), off(2) }', defval('2')],
      ['portUp', 'TruthValue', defval('true')],
      ['portMac', 'MacAddress', defval("'0A0B0C0D0E0F'H")],
      ['portIp', 'IpAddress', defval("'0a000001'h")],
      ['portKind', 'OBJECT IDENTIFIER', defval('acmeKind')],
      ['portRaw', 'OCTET STRING (SIZE (1 | 4..8))', defval("'11110000'B")],
      ['portDotted', 'Dotted', defval("'0102'H")],
      ['portOld', 'Old'],
      ['portStatus', 'RowStatus { active(1), destroy(6) }'],
      ['portStorage', 'StorageType', defval('volatile')],
      ['portOctets', 'Counter64', readOnly],
    ]),
    table('link', 4, 'INDEX { portId, portId, ifIndex }', [['linkCost', 'Integer32']]),
    table('seen', 5, 'INDEX { seenId }', [['seenId', 'Integer32 (1..9)', readOnly]]),
    table('note', 6, 'INDEX { seenId }', [['noteText', 'DisplayString']]),
    table('extra', 7, 'AUGMENTS { udpEndpointEntry }', [
      ['extraLimit', 'Integer32'],
      ['extraDrops', 'Counter64', readOnly],
    ]),
    table('more', 8, 'AUGMENTS { extraEntry }', [['moreLimit', 'Integer32']]),
    'acmeEvent NOTIFICATION-TYPE OBJECTS { portMode, acmeReason, seenId } STATUS current DESCRIPTION "" ::= { acme 0 1 }\n',
    'acmeTrap TRAP-TYPE ENTERPRISE acme VARIABLES { acmeName } DESCRIPTION "" ::= 7\n',
  ].join(''),
  'Counter64 FROM SNMPv2-SMI ifIndex FROM IF-MIB udpEndpointEntry FROM UDP-MIB',
);

const translation = translate(MIB);
const schema = schemaOfTranslation(translation);
const node = (name) => nodeNamed(schema, name);
const extension = (holder, name) => holder.extensions.find((use) => use.name === name)?.argument;
const names = (nodes) => nodes.map(({ name }) => name);

test('a clean MIB translates without a warning, with the modules whose tables it needs', () => {
  assert.deepEqual(translation.warnings, []);
  const served = ['ACME-MIB', 'IF-MIB', 'UDP-MIB'].flatMap((name) => [
    `${name}-config.yang`,
    `${name}.yang`,
  ]);
  assert.deepEqual(
    translation.modules.map(({ file }) => file),
    served,
  );
  assert.deepEqual(translate(MIB).modules, translation.modules);
});

test(
  'yanglint accepts the written folder, whole or one module at a time',
  needs('yanglint'),
  () => {
    const folder = temporaryFolder();
    const files = writeTranslation(translation, folder);
    for (const chosen of [files, ...files.map((file) => [file])]) {
      execFileSync('yanglint', ['-p', folder, ...chosen], { stdio: 'pipe' });
    }
  },
);

test('objects are where RFC 6643 puts them', () => {
  const module = schema.moduleNamed.get('ACME-MIB');
  assert.deepEqual(
    [module.namespace, module.revision],
    ['urn:ietf:params:xml:ns:yang:smiv2:ACME-MIB', '2024-01-02'],
  );
  assert.ok(module.identities.get('acmeKind').ancestors.has('ietf-yang-smiv2:object-identity'));
  assert.equal(schemaPath(node('acmeName')), '/ACME-MIB:ACME-MIB/acme/acmeName');
  assert.equal(schemaPath(node('acmeDeep')), '/ACME-MIB:ACME-MIB/acme-9-9/acmeDeep');
  assert.equal(schemaPath(node('portMode')), '/ACME-MIB:ACME-MIB/portTable/portEntry/portMode');
  assert.equal(
    schemaPath(node('moreLimit')),
    '/UDP-MIB:UDP-MIB/udpEndpointTable/udpEndpointEntry/ACME-MIB:moreLimit',
  );
  assert.equal(node('acmeReason').parent.parent.kind, 'notification');
  assert.equal(extension(node('portMode'), 'oid'), '1.3.6.1.4.1.9999.3.1.4');
  assert.equal(extension(node('portEntry'), 'implied'), 'portName');
});

test('types keep what SNMP needs', () => {
  const facts = (name) => [
    node(name).type.kind,
    ...['syntax', 'size', 'display-hint'].map((each) => extension(node(name), each)),
  ];
  assert.deepEqual(facts('portDotted'), ['string', 'OctetString', '2', '1d.']);
  assert.deepEqual(facts('portMac'), ['string', 'OctetString', '6', '1x:']);
  assert.deepEqual(facts('portRaw'), ['binary', 'OctetString', '1|4..8', undefined]);
  assert.deepEqual(facts('portUp'), ['boolean', 'Integer32', undefined, undefined]);
  assert.deepEqual(facts('portOctets'), ['integer', 'Counter64', undefined, undefined]);
  assert.deepEqual(
    [...node('portFlags').type.positions],
    [
      ['a', 0],
      ['b', 9],
    ],
  );
  assert.equal(node('portOld').type.range.text, '1..9');
  assert.equal(node('acmeName').type.length.text, '0..8');
});

test('a DEFVAL of each kind becomes a default, and rows default to active and durable', () => {
  const defaults = node('portEntry').children.flatMap((leaf) => leaf.default ?? []);
  const expected = [
    'b',
    'off',
    'true',
    '0a:0b:0c:0d:0e:0f',
    '10.0.0.1',
    '1.3.6.1.4.1.9999.101',
    '8A==',
    '1.2',
    'active',
    'nonVolatile',
  ];
  assert.deepEqual(defaults, expected);
  assert.equal(node('acmeName').default, 'x');
});

test('writable objects and their tables are configuration, in read-only modules too', () => {
  const writable = [
    'acmeName',
    'portId',
    'udpEndpointEntry',
    'udpEndpointInstance',
    'extraLimit',
    'moreLimit',
  ];
  const state = [
    'acmeDeep',
    'portOctets',
    'seenEntry',
    'extraDrops',
    'udpEndpointProcess',
    'udpEntry',
  ];
  assert.deepEqual(
    [...writable, ...state].filter((name) => node(name).config),
    writable,
  );
});

test('a foreign key is a leafref, unless configuration would refer to state', () => {
  const { keys } = node('linkEntry');
  assert.deepEqual(names(keys), ['portId', 'portId_2', 'ifIndex']);
  assert.deepEqual(names(keys.map(({ type }) => type.target.parent)), [
    'portEntry',
    'portEntry',
    'ifEntry',
  ]);
  assert.equal(node('noteEntry').keys[0].type.range.text, '1..9');
});

test('a notification holds each object with the keys of its row', () => {
  const content = node('acmeEvent').children.map((container) => [
    container.name,
    ...names(container.children),
  ]);
  assert.deepEqual(content, [
    ['object-1', 'portId', 'portName', 'portMode'],
    ['object-2', 'acmeReason'],
    ['object-3', 'seenId'],
  ]);
  assert.equal(extension(node('acmeTrap'), 'oid'), '1.3.6.1.4.1.9999.0.7');
});

test('SMIv1 has text, row status and indexes like SMIv2', () => {
  const v1 = schemaOfTranslation(
    translate(
      `OLD-MIB DEFINITIONS ::= BEGIN
    EXPORTS everything;
    IMPORTS enterprises, Counter, NetworkAddress FROM RFC1155-SMI OBJECT-TYPE FROM RFC-1212 DisplayString, ifIndex FROM RFC1213-MIB;
    RowStatus ::= INTEGER { active(1), notInService(2), destroy(6) }
    acme OBJECT IDENTIFIER ::= { iso org(3) dod(6) internet(1) private(4) 1 9999 }
    ${table('a', 1, 'INDEX { ifIndex, INTEGER, aAddress }', [
      ['aAddress', 'NetworkAddress'],
      ['aName', 'DisplayString'],
      ['aState', 'RowStatus'],
      ['aCount', 'Counter'],
    ])}
    ${table('b', 2, '', [['bName', 'DisplayString']])}
    END`.replaceAll('MAX-ACCESS read-create STATUS current', 'ACCESS write-only STATUS mandatory'),
    ),
  );
  assert.deepEqual(names(nodeNamed(v1, 'aEntry').keys), ['ifIndex', 'aEntryIndex2', 'aAddress']);
  assert.equal(nodeNamed(v1, 'aEntry').keys[0].type.target.module.name, 'IF-MIB');
  assert.equal(nodeNamed(v1, 'aName').type.kind, 'string');
  assert.ok(nodeNamed(v1, 'aState').type.typedefs.some(({ module }) => module === 'SNMPv2-TC'));
  assert.equal(extension(nodeNamed(v1, 'aCount'), 'syntax'), 'Counter32');
  assert.deepEqual(names(nodeNamed(v1, 'bEntry').keys), ['oid-suffix']);
});

test('MIBs that import each other become modules that do not', () => {
  const other = `OTHER-MIB DEFINITIONS ::= BEGIN IMPORTS acme, Level FROM ACME-MIB;
    Colour ::= INTEGER { red(1) } ${object('otherLevel', 'Level', 'acme 2')} END`;
  const own = acmeMib(
    `Level ::= Integer32 (1..3)\n${object('acmeColour', 'Colour', 'acme 1')}`,
    'Colour FROM OTHER-MIB',
  );
  const both = schemaOfTranslation(translate(`${own}\n${other}`));
  assert.deepEqual([...nodeNamed(both, 'acmeColour').type.values.keys()], ['red']);
  assert.equal(nodeNamed(both, 'otherLevel').type.range.text, '1..3');
});

test('a name that only a newer copy of a shipped module has is taken from that copy', () => {
  const newer = 'IF-MIB DEFINITIONS ::= BEGIN NewSpeed ::= INTEGER (1..7) END';
  const result = translate(
    acmeMib(object('acmeSpeed', 'NewSpeed', 'acme 1'), 'NewSpeed FROM IF-MIB'),
    { newer },
  );
  assert.equal(nodeNamed(schemaOfTranslation(result), 'acmeSpeed').type.range.text, '1..7');
  assert.ok(![...result.modules, ...result.imports].some(({ file }) => file === 'IF-MIB.yang'));
});

test('an address is tied to the type that its name, description or place gives', () => {
  const columns = [
    ['aFromType', 'InetAddressType'],
    ['aToKind', 'InetAddressType'],
    ['aFrom', 'InetAddress'],
    ['aTo', 'InetAddress'],
    ['aMask', 'InetAddress', { description: 'Of the type in aFromType.' }],
    ['aRelay', 'InetAddress'],
  ];
  const mib = acmeMib(
    table('a', 1, 'INDEX { aFromType }', columns),
    'InetAddress, InetAddressType FROM INET-ADDRESS-MIB',
  );
  const { children } = nodeNamed(schemaOfTranslation(translate(mib)), 'aEntry');
  assert.deepEqual(
    children.flatMap((leaf) => extension(leaf, 'address-type') ?? []),
    ['aFromType', 'aToKind', 'aFromType', 'aToKind'],
  );
});
