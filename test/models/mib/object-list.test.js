import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { translateObjectList } from '../../../dist/models/mib/list/translate-object-list.js';
import { oidMapOf } from '../../../dist/models/mib/oid/oid-map.js';
import { loadModels } from '../../../dist/server/load-models.js';
import { InputError } from '../../../dist/base/text/input-error.js';
import { schemaPath } from '../../../dist/models/yang/lookup.js';
import { needs, sharedPath } from '../../support/needs.js';
import { seeded } from '../../support/seeded.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const ROWS = [
  ['Object Name', 'OID', 'Type', 'Access'],
  ['acmeSystem', '1.3.6.1.3.7.1', '', ''],
  ['acmeLoad', '1.3.6.1.3.7.1.1', 'gauge32', 'read-only'],
  ['acmePortTable', '1.3.6.1.3.7.2', '', 'no-access'],
  ['acmePortName', '1.3.6.1.3.7.2.1.1', 'displaystring', 'read-write'],
  ['acmePortBytes', '1.3.6.1.3.7.2.1.2', 'counter64', 'read-only'],
];

const csv = (rows, separator = ',') => rows.map((row) => row.join(separator)).join('\n');
const translated = (text, warn) => translateObjectList('ACME-MIB.csv', text, warn).text;
const load = (file) => loadModels({ mib: [file], mpls: false });

async function objectsOf(content) {
  const schema = await load(join(temporaryFolder({ 'ACME-MIB.csv': content }), 'ACME-MIB.csv'));
  return oidMapOf(schema).objects.map(({ leaf, codec, table }) =>
    [
      schemaPath(leaf).replace('/ACME-MIB:ACME-MIB/', ''),
      codec.syntax.type,
      table?.list.keys[0].name,
      leaf.config,
    ].join(' '),
  );
}

test('a list becomes read-only scalars, and tables keyed by OID suffix', async () => {
  const expected = [
    'acmeSystem/acmeLoad Gauge32  false',
    'acmePortTable/acmePortEntry/acmePortName OCTET STRING oid-suffix false',
    'acmePortTable/acmePortEntry/acmePortBytes Counter64 oid-suffix false',
  ];
  assert.deepEqual(await objectsOf(csv(ROWS)), expected);
  assert.deepEqual(
    await objectsOf(Buffer.from(`\ufeff${csv(ROWS, '\t')}\r\n`, 'utf16le')),
    expected,
  );
  assert.deepEqual(await objectsOf(csv(ROWS.toSpliced(3, 1))), expected, 'with no table row');
  const entry = ['acmePortEntry', '1.3.6.1.3.7.2.1', 'AcmePortEntry', 'not-accessible'];
  assert.deepEqual(await objectsOf(csv([...ROWS, entry])), expected, 'with an entry row');
});

test('however a spreadsheet saved it, the module is the same', () => {
  const each = (change) => ROWS.map((row) => row.map(change));
  const forms = [
    `sep=;\n${csv(ROWS, ';')}`,
    `ACME objects, 2024,,\n,,,\n${csv(ROWS)}\n\n,,,\nTotal: 5,,,\n`,
    csv(each((cell) => `"${cell}"`)),
    csv(each((cell) => ` ${cell}\u00a0`)),
    csv(each((cell, at) => (at === 2 ? cell.toUpperCase() : cell))),
    csv(each((cell) => cell.replace(/^1\./, '.1.'))),
    csv(each((cell) => cell.replace(/^1\..*/, '="$&"'))),
    csv(ROWS.map((row) => ['', '"a, b\nc"', ...row.toReversed()])),
    csv([['Name', 'Object Identifier', 'Syntax', 'MAX-ACCESS'], ...ROWS.slice(1)]),
    csv(ROWS.slice(1)),
    csv([...ROWS, ...ROWS]),
  ];
  for (const form of forms) assert.equal(translated(form), translated(csv(ROWS)), form);
});

test('a mistake is named with its line', () => {
  const cases = [
    [['x', '1.3.6.x', 'integer'], /^ACME-MIB.csv:7: "1.3.6.x" is not an OID/],
    [['x; }', '1.3.6.1.3.7.9', 'integer'], /:7: "x; }" is not an object name/],
    [['acmeLoad', '1.3.6.1.3.7.9', 'integer'], /:7: acmeLoad .* clashes with acmeLoad .* line 3/],
    [['"x', '1.3.6.1.3.7.9'], /is not valid CSV/],
  ];
  for (const [row, message] of cases)
    assert.throws(() => translated(csv([...ROWS, row])), { name: 'InputError', message });
  assert.throws(
    () => translated(csv(ROWS.map((row) => row.slice(1)))),
    /no column of object names/,
  );
  assert.throws(() => translated('a,b\n1,2'), /lists no OIDs/);
});

test('an unknown type takes any value, with a warning', async () => {
  const text = csv([...ROWS, ['acmeMood', '1.3.6.1.3.7.1.2', 'AcmeMood', 'read-only']]);
  const warnings = [];
  translated(text, (warning) => warnings.push(`${warning.line}: ${warning.message}`));
  assert.match(warnings.join('\n'), /^7: the type "AcmeMood" is not known[^\n]*$/);
  const schema = await load(join(temporaryFolder({ 'a.csv': text }), 'a.csv'));
  const { codec } = oidMapOf(schema).objects[1];
  const values = [
    { type: 'INTEGER', number: -3n },
    { type: 'OCTET STRING', octets: Buffer.from('calm') },
    { type: 'OBJECT IDENTIFIER', oid: [1, 3, 6] },
  ];
  for (const value of values) assert.deepEqual(codec.toSmi(codec.fromSmi(value)), value);
});

test("ZTE's list has its 16 scalars and 11 tables", needs('shared'), async () => {
  const { objects } = oidMapOf(await load(sharedPath('mibs', 'lists', 'ZXR10-MPLS-TE-MIB.csv')));
  assert.equal(objects.filter(({ table }) => !table).length, 16);
  assert.equal(new Set(objects.flatMap(({ table }) => table ?? [])).size, 11);
});

test('any text gives a module or an InputError', () => {
  const cell = fc.constantFrom(...ROWS.flat(), '"', '1.3', '__proto__', '\r', ';', '=""');
  fc.assert(
    fc.property(fc.array(fc.array(cell, { maxLength: 5 })), (rows) => {
      try {
        assert.match(translated(csv(rows)), /^module ACME-MIB/);
      } catch (error) {
        assert.ok(error instanceof InputError, error);
      }
    }),
    seeded(500),
  );
});
