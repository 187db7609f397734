import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { readPlan } from '../../../dist/network/plan/read-plan.js';
import { formatBandwidth, parseBandwidth } from '../../../dist/network/services/plan/bandwidth.js';
import { Topology } from '../../../dist/network/services/topology.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const DEVICES = `devices:
  - { name: pe1, host: a, routerId: 10.0.0.1 }
  - { name: p1, host: b }
  - { name: pe2, host: c, routerId: 10.0.0.3 }
`;

const read = (rest) => readPlan(join(temporaryFolder({ 'p.yaml': DEVICES + rest }), 'p.yaml'));

test('a link gives each direction its next hop', async () => {
  const plan = await read(`links:
  - { ends: [pe1:2, p1:1], bandwidth: 10G }
  - { ends: [p1:2, pe2:1], subnet: 10.1.0.2/31, metric: 5 }
  - { ends: ['p1:ge-0/0/1:3', pe2:02], subnet: '2001:db8::/64' }`);
  const edges = new Topology(plan).edges.map((edge) =>
    [edge.from.interface, edge.nextHop, edge.metric, edge.bandwidth].join(),
  );
  assert.deepEqual(edges, [
    '2,,10,10000000000',
    '1,10.0.0.1,10,10000000000',
    '2,10.1.0.3,5,Infinity',
    '1,10.1.0.2,5,Infinity',
    'ge-0/0/1:3,2001:db8::2,10,Infinity',
    '2,2001:db8::1,10,Infinity',
  ]);
});

test('a bandwidth is in bits a second', () => {
  const given = [64000, '500k', '100M', '2.5G', '1 Gbps', '10MB/s', '-1', 'fast'];
  const none = undefined;
  assert.deepEqual(given.map(parseBandwidth), [64e3, 5e5, 1e8, 2.5e9, 1e9, none, none, none]);
  assert.deepEqual([0, 999, 1e8, 2.5e9].map(formatBandwidth), ['0', '999', '100M', '2.5G']);
});

const lsp = (more) => `lsps:\n  - { name: a, from: pe1, to: pe2, ${more} }`;
const vrf = (name, rd, at) => `\n  - { name: ${name}, rd: '${rd}', interfaces: [${at}] }`;

const MISTAKES = [
  ['  - { host: d, routerId: 10.0.0.1 }', /:5: .*repeats the router id 10.0.0.1 of devices\[0\]/],
  ['  - { host: d, routerId: router }', /:5: .*must be an IPv4 address/],
  ['  - { host: d, labels: [900, 100] }', /:5: .*lowest first/],
  ['links:\n  - { ends: [pe1:1, pe22:1] }', /:6: .*not a device of the plan; did you mean pe2/],
  ['links:\n  - { ends: [pe1, pe2:1] }', /:6: .*write DEVICE:INTERFACE/],
  ['links:\n  - { ends: [pe1:0, pe2:1] }', /:6: .*number from 1/],
  ['links:\n  - { ends: [pe1:1, pe1:2] }', /:6: .*both ends on pe1/],
  ['links:\n  - { ends: [pe1:1, p1:1] }\n  - { ends: [pe1:1, p1:2] }', /:7: .*interface pe1:1/],
  ['links:\n  - { ends: [pe1:1, p1:1], subnet: 10.0.0.1/32 }', /:6: .*no room/],
  ['links:\n  - { ends: [pe1:1, p1:1], bandwidth: lots }', /:6: .*such as 500k/],
  ['hosts:\n  - { name: h, at: pe1:9, address: 192.0.2.1 }', /:6: .*address and its length/],
  ['lsps:\n  - { name: a, from: pe1, to: p1 }', /:6: .*p1, which has no routerId/],
  ['lsps:\n  - { name: a, from: pe1, to: pe1 }', /:6: .*starts and ends at pe1/],
  [lsp('prefixes: [192.0.2.1/24]'), /:6: .*write 192.0.2.0\/24/],
  [lsp('prefixes: [192.0.2.0/24, 192.0.2.0/24]'), /:6: .*repeats the prefix/],
  [lsp('via: [p1], avoid: [p1]'), /:6: .*which the path must pass/],
  [lsp('via: [p1, p1]'), /:6: .*passes a device once/],
  [lsp('prefix: []'), /:6: .*did you mean prefixes/],
  [`${lsp('')}\nvrfs:${vrf('a', '1:1', 'pe1:7')}`, /:8: .*repeats the name a of lsps\[0\]/],
  [`vrfs:${vrf('a', '1:1', 'pe1:7')}${vrf('b', '1:1', 'pe1:8')}`, /:7: .*RD 1:1 on pe1/],
  [`vrfs:${vrf('a', 'blue', 'pe1:7')}`, /:6: .*ASN:NUMBER/],
  [`vrfs:${vrf('é'.repeat(16), '1:1', 'pe1:7')}`, /:6: .*31 bytes/],
  ['pseudowires:\n  - { name: a, id: 0, ends: [pe1:8, pe2:8] }', /:6: .*id must be >= 1/],
  ['lsps:', /:5: lsps must be a list, but is empty/],
];

for (const [text, message] of MISTAKES) {
  test(`a mistake is told with its line: ${message.source}`, () =>
    assert.rejects(read(`${text}\n`), { name: 'InputError', message }));
}
