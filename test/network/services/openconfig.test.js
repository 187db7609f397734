import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { LAB } from '../../support/lab.js';
import { needs } from '../../support/needs.js';
import { releaseFolder } from '../../support/releases.js';
import { link, lsp, startNetwork } from './network.js';

const options = needs('shared', 'xz');
const LINKS = [
  link('pe1:1-oc1:eth0'),
  link('oc1:eth1-oc2:eth0', { subnet: '10.1.0.0/31' }),
  link('oc2:eth1-pe2:1'),
];
const INSTANCES = 'xmlns="http://openconfig.net/yang/network-instance"';

function mixedNetwork(t, release = 'openconfig', folder = 'network-instance') {
  const root = releaseFolder(release);
  const yang = [join(root, folder, 'openconfig-network-instance.yang')];
  if (release === 'openconfig') {
    yang.push(
      join(root, 'interfaces', 'openconfig-interfaces.yang'),
      join(root, 'third_party', 'ietf', 'iana-if-type.yang'),
    );
  }
  const openconfig = { names: ['oc1', 'oc2'], mpls: false, yang, path: [root] };
  return startNetwork(t, { names: ['pe1', 'pe2'], links: LINKS }, openconfig);
}

const EAST = lsp('east', 'pe1', 'pe2', { prefixes: ['203.0.113.0/24'] });

test(
  'one LSP crosses both kinds of device, and either kind can start or end one',
  options,
  async (t) => {
    const network = await mixedNetwork(t);
    const empty = await network.configs();
    const plan = {
      lsps: [
        EAST,
        lsp('west', 'pe2', 'pe1', { php: true }),
        lsp('in', 'oc1', 'pe2'),
        lsp('out', 'pe1', 'oc2'),
      ],
      pseudowires: [{ name: 'acme', id: 1, ends: ['pe1:8', 'pe2:8'] }],
    };
    await network.apply(plan);
    assert.deepEqual(await network.paths(plan), {
      east: 'pe1 oc1 oc2 pe2',
      west: 'pe2 oc2 oc1 pe1',
      in: 'oc1 oc2 pe2',
      out: 'pe1 oc1 oc2',
    });
    const config = await network.configOf('oc1');
    assert.match(
      config,
      /<name>lockstep:east:1<.*?<transit>.*?<ip-address>10.1.0.1<\/ip-address><push-label>\d+</,
    );
    assert.match(config, /<push-label>IMPLICIT_NULL</);
    assert.deepEqual(await network.changedBy(() => network.apply(plan)), []);
    await network.apply({ lsps: [], pseudowires: [] });
    assert.deepEqual(await network.configs(), empty);
  },
);

test(
  "a device's own default instance and static LSPs are used, and left as they were",
  options,
  async (t) => {
    const network = await mixedNetwork(t);
    const theirs =
      '<static-lsp><name>old</name><config><name>old</name></config><egress><config><incoming-label>16</incoming-label></config></egress></static-lsp>';
    const type =
      '<type xmlns:t="http://openconfig.net/yang/network-instance-types">t:DEFAULT_INSTANCE</type>';
    await network.edit(
      'oc1',
      `<network-instances ${INSTANCES}><network-instance><name>main</name><config><name>main</name>${type}</config><mpls><lsps><static-lsps>${theirs}</static-lsps></lsps></mpls></network-instance></network-instances>`,
    );
    const before = await network.configs();
    await network.apply({ lsps: [EAST], devices: { oc1: { labels: [16, 17] } } });
    assert.match(await network.configOf('oc1'), /<name>main<.*<incoming-label>17</);
    await network.apply({ lsps: [] });
    assert.deepEqual(await network.configs(), before);
  },
);

test(
  'an interface that the device has is named, and counts when it is disabled',
  options,
  async (t) => {
    const network = await mixedNetwork(t);
    const type = '<type xmlns:t="urn:ietf:params:xml:ns:yang:iana-if-type">t:ethernetCsmacd</type>';
    const eth1 = (enabled) =>
      `<interfaces xmlns="http://openconfig.net/yang/interfaces"><interface><name>eth1</name><config><name>eth1</name>${type}<enabled>${enabled}</enabled></config></interface></interfaces>`;
    await network.edit('oc1', eth1(true));
    await network.apply({ lsps: [EAST] });
    assert.match(await network.configOf('oc1'), /<\/push-label><interface>eth1</);
    await network.edit('oc1', eth1(false));
    const { services } = await network.trace();
    assert.equal(services[0].problem.message, 'interface oc1:eth1 is down');
  },
);

test('an older revision gets the leaves that it has', options, async (t) => {
  const network = await mixedNetwork(t, 'xr-2441', '.');
  await network.apply({ lsps: [EAST] });
  assert.deepEqual(await network.paths({ lsps: [EAST] }), { east: 'pe1 oc1 oc2 pe2' });
  assert.match(await network.configOf('oc1'), /<next-hop>10.1.0.1</);
});

test(
  'what an OpenConfig device cannot carry is named before anything changes',
  options,
  async (t) => {
    const network = await mixedNetwork(t);
    const both = [lsp('a', 'pe1', 'oc1'), lsp('b', 'oc1', 'pe1')];
    const cases = [
      [{ lsps: [{ ...EAST, from: 'oc1' }] }, /oc1 cannot carry LSP east: .*prefixes/],
      [
        { lsps: both, vrfs: [{ name: 'blue', rd: '1:1', interfaces: ['pe1:7', 'oc1:7'] }] },
        /oc1 cannot carry VRF blue/,
      ],
      [
        { lsps: both, links: [LINKS[0], link('pe1:2-oc1:eth2')] },
        /oc1 cannot carry LSP b: .*give that link a subnet/,
      ],
    ];
    const changed = await network.changedBy(async () => {
      for (const [plan, message] of cases)
        assert.match((await network.tryApply(plan)).reason, message);
    });
    assert.deepEqual(changed, []);
  },
);

test('a device with no model of MPLS is named only when a service needs it', async (t) => {
  const links = [link('pe1:1-box:1'), link('box:2-pe2:1'), link('pe1:2-pe2:2', { metric: 50 })];
  const network = await startNetwork(
    t,
    { names: ['pe1', 'pe2'], links },
    { names: ['box'], ...LAB },
  );
  const { reason } = await network.tryApply({ lsps: [EAST] });
  assert.match(reason, /^box cannot carry LSP east: it serves neither .*; list it under avoid$/);
  await network.apply({ lsps: [{ ...EAST, avoid: ['box'] }] });
});
