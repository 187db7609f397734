import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { readableValue, wireValue } from '../../../dist/models/mib/readable/readable-value.js';
import { nodeNamed } from '../../support/mibs.js';
import { shippedSchema } from '../../support/schema.js';
import { seeded } from '../../support/seeded.js';

const schema = shippedSchema('module m { namespace urn:m; prefix m; leaf blob { type binary; } }');
const base64 = (...octets) => Buffer.from(octets).toString('base64');

const PAIRS = [
  ['mplsL3VpnVrfName', 'Ymx1ZQ==', 'blue'],
  ['mplsL3VpnVrfName', 'cmVk', 'red'],
  ['mplsL3VpnVrfName', base64(27, 91, 50, 74), '0x1b5b324a'],
  ['mplsL3VpnVrfRD', 'NjUwMDA6MQ==', '65000:1'],
  ['mplsL3VpnVrfRD', base64(0, 0, 0xfd, 0xe8, 0, 0, 0, 1), '0:65000:1'],
  ['mplsL3VpnVrfRT', base64(0, 1, 10, 0, 0, 1, 0, 7), '1:10.0.0.1:7'],
  ['mplsTunnelIngressLSRId', '167772161', '10.0.0.1'],
  ['mplsTunnelIngressLSRId', '7', '7'],
  ['mplsOutSegmentNextHopAddr', 'CgECAg==', '10.1.2.2'],
  ['mplsFecAddr', base64(0x20, 1, 0x0d, 0xb8, ...Array(11).fill(0), 1), '2001:db8::1'],
  ['mplsFecAddr', Buffer.from('pe1.example').toString('base64'), 'pe1.example'],
  ['mplsInSegmentIndex', 'Cg==', '10'],
  ['mplsInSegmentIndex', base64(3, 232), '1000'],
  ['mplsInSegmentIndex', base64(0, 0, 0, 1), '0x00000001'],
  ['mplsXCIndex', Buffer.from('lockstep:east:1').toString('base64'), 'lockstep:east:1'],
  ['mplsXCLspId', 'AAE=', '1'],
  ['mplsXCLspId', base64(10, 0, 0, 1, 0, 2), '10.0.0.1:2'],
  ['mplsTunnelXCPointer', '1.3.6.1.2.1.10.166.2.1.10.1.4.1.20.1.0.1.20', 'mplsXCLspId[20, 0, 20]'],
  ['mplsTunnelXCPointer', '0.0', '0.0'],
  ['blob', 'Ymx1ZQ==', 'Ymx1ZQ=='],
];

for (const [name, wire, readable] of PAIRS) {
  test(`${name} ${wire} is written ${readable}, and either is read`, () => {
    const leaf = nodeNamed(schema, name);
    assert.equal(readableValue(leaf, wire, schema), readable);
    assert.equal(wireValue(leaf, readable, schema), wire);
    if (wire !== 'cmVk') assert.equal(wireValue(leaf, wire, schema), wire);
  });
}

test('any octets read back from their readable form', () => {
  const names = ['mplsL3VpnVrfName', 'mplsL3VpnVrfRD', 'mplsFecAddr', 'mplsXCIndex', 'mplsXCLspId'];
  const texts = fc.string({ unit: fc.constantFrom(...'0x1:.=aQ ') }).map((it) => Buffer.from(it));
  const octets = fc.oneof(fc.uint8Array({ maxLength: 17 }), texts);
  fc.assert(
    fc.property(fc.constantFrom(...names), octets, (name, value) => {
      const [leaf, wire] = [nodeNamed(schema, name), base64(...value)];
      assert.equal(wireValue(leaf, readableValue(leaf, wire)), wire);
    }),
    seeded(2000),
  );
});
