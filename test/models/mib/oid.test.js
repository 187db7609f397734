import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { formatOctets, parseOctets } from '../../../dist/models/yang/values/display-hint.js';
import { oidMapOf } from '../../../dist/models/mib/oid/oid-map.js';
import { formatOid, parseOid } from '../../../dist/models/mib/oid/oid.js';
import { encodeIndex } from '../../../dist/models/mib/oid/table-index.js';
import { loadModels } from '../../../dist/server/load-models.js';
import { needs, sharedPath } from '../../support/needs.js';
import { shippedSchema } from '../../support/schema.js';
import { seeded } from '../../support/seeded.js';

const HINTED = [
  ['255t', 'c3a9', 'é'],
  ['1x:', '000aff', '00:0a:ff'],
  ['1x', '000aff', '000aff'],
  ['1d.1d.1d.1d:2d', 'c00002010102', '192.0.2.1:258'],
  ['2x:2x%4d', 'fe80000100000007', 'fe80:0001%7'],
  ['1o-', '08ff', '10-377'],
  ['8d', 'ffffffffffffffff', '18446744073709551615'],
  ['2d-1d-1d,1d:1d:1d.1d,1a1d:1d', '07e8021d0d050000', '2024-2-29,13:5:0.0'],
  ['2d-1d-1d,1d:1d:1d.1d,1a1d:1d', '07e8021d0d0500002d0400', '2024-2-29,13:5:0.0,-4:0'],
  ['1d.1d.1d.1d:*1x:/1x:', '0102030402aabbccdd', '1.2.3.4:aa:bb/cc:dd'],
  ['*1x:/1x:', '00cc', '/cc'],
];

test('display hints work in both directions', () => {
  for (const [hint, hex, text] of HINTED) {
    assert.equal(formatOctets(hint, Buffer.from(hex, 'hex')), text);
    assert.equal(parseOctets(hint, text).toString('hex'), hex);
  }
});

test('what does not fit a hint has no other form', () => {
  for (const text of ['foo', '256.0.0.1:0', '1.2.3.4;0'])
    assert.equal(parseOctets('1d.1d.1d.1d:2d', text), undefined);
  assert.equal(formatOctets('255t', Buffer.from([0xff])), undefined);
  assert.equal(formatOctets('1d.2d', Buffer.from([1, 2])), undefined);
});

test('no hint or text makes the parser hang or throw', () => {
  const from = (characters) => fc.string({ unit: fc.constantFrom(...characters) });
  fc.assert(
    fc.property(from('012*xdoat:/'), from('09af:/é'), (hint, text) => {
      const octets = parseOctets(hint, text);
      const again = octets && formatOctets(hint, octets);
      if (again !== undefined) assert.deepEqual(parseOctets(hint, again), octets);
    }),
    seeded(2000),
  );
});

const ROWS = [
  ['1.3.6.1.2.1.10.166.2.1.10.1.4.1.1.1.0.1.1', 'mplsXCLspId', ['AQ==', 'AA==', 'AQ==']],
  [
    '1.3.6.1.2.1.10.166.4.1.2.3.1.3.192.0.2.1.0.0.1',
    'mplsLdpEntityProtocolVersion',
    ['192.0.2.1:0', '1'],
  ],
  ['1.3.6.1.2.1.17.4.3.1.2.0.1.2.3.4.255', 'dot1dTpFdbPort', ['00:01:02:03:04:ff']],
  ['1.3.6.1.2.1.31.1.4.1.2.7.2.1.2', 'ifRcvAddressStatus', ['7', '01:02']],
  ['1.3.6.1.2.1.31.1.1.1.1.7', 'ifName', ['7']],
  ['1.3.6.1.2.1.7.5.1.2.10.0.0.1.161', 'udpLocalPort', ['10.0.0.1', '161']],
];

function assertFindsRows(map) {
  for (const [oid, name, keys] of ROWS) {
    const row = map.rowAt(parseOid(oid));
    assert.deepEqual([row.column.name, row.keys], [name, keys]);
    const suffix = encodeIndex(row.table.index, keys);
    assert.equal(formatOid([...map.objectOf(row.column).oid, ...suffix]), oid);
  }
}

test('an instance OID names its column and keys', () => {
  const map = oidMapOf(shippedSchema());
  assertFindsRows(map);
  for (const oid of [
    '1.3.6.1.2.1.2.2.1',
    '1.3.6.1.2.1.2.2.1.2',
    '1.3.6.1.2.1.2.2.1.2.1.1',
    '1.3.6.1.2.1.2.2.1.2.0',
  ]) {
    const { table, keys } = map.rowAt(parseOid(oid));
    assert.deepEqual([table.list.name, keys], ['ifEntry', undefined]);
  }
  for (const oid of ['0.0', '1.3.6.1.2.1.2.1.0', '1.3.6.1.4.1.9'])
    assert.equal(map.rowAt(parseOid(oid)), undefined);
});

test("another vendor's RFC 6643 modules map the same way", needs('shared'), async () => {
  const folder = sharedPath('yang', 'cisco-smiv2');
  const names = ['MPLS-LSR-STD-MIB', 'MPLS-LDP-STD-MIB', 'BRIDGE-MIB', 'IF-MIB', 'UDP-MIB'];
  const yang = names.map((name) => `${folder}/${name}.yang`);
  assertFindsRows(oidMapOf(await loadModels({ yang, path: [folder], mpls: false })));
});
