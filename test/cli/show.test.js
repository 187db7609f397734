import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { repoPath } from '../support/needs.js';
import { connectTo, lockstep, startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const example = (name) => repoPath('examples', 'mpls', name);
const base64 = (text) => Buffer.from(text).toString('base64');
const mib = (name, content) =>
  `<${name} xmlns="urn:ietf:params:xml:ns:yang:smiv2:${name}">${content}</${name}>`;
const row = (table, columns) =>
  `<${table}Table><${table}Entry>${Object.entries(columns)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join('')}</${table}Entry></${table}Table>`;

const data = temporaryFolder();
let server;
before(async () => {
  server = await startDevice(undefined, {
    data,
    init: ['static-lsp.xml', 'te-tunnel.xml', 'ldp-entity.xml'].map(example),
    state: [example('ldp-session.state.xml')],
  });
  const client = await connectTo(server);
  const vrf = { mplsL3VpnVrfName: base64('blue') };
  await client.editConfig(
    mib(
      'MPLS-L3VPN-STD-MIB',
      row('mplsL3VpnVrf', {
        ...vrf,
        mplsL3VpnVrfRD: base64('65000:1'),
        mplsL3VpnVrfDescription: '&#x9b;2J',
      }) +
        row('mplsL3VpnVrfRT', {
          ...vrf,
          mplsL3VpnVrfRTIndex: 1,
          mplsL3VpnVrfRTType: 'both',
          mplsL3VpnVrfRT: base64('65000:7'),
        }),
    ) +
      mib(
        'PW-STD-MIB',
        row('pw', {
          pwIndex: 1,
          pwName: 'acme',
          pwID: 100,
          pwPeerAddrType: 'ipv4',
          pwPeerAddr: 'CgAAAw==',
          pwInboundLabel: 5001,
        }),
      ),
    { run: { id: 'r1', comment: 'Add VRF blue' } },
  );
  await client.close();
});
after(() => server.close());

const run = (...args) => lockstep([...args, '--port', server.port, '--data', data]);

const EXPECTED = {
  '': [/^lsps +2 \(2 up\)$/m, /^vrfs +1/m, /^last commit +2 at .* by admin: Add VRF blue$/m],
  labels: [/^IN LABEL +/, /^3001 .*swap +3002 /m, /^5001 .*pop .*pseudowire acme$/m],
  lsps: [/ head +up +10\.0\.0\.\d+ .*push/, / transit /],
  tunnels: [/ 10\.0\.0\.1 +10\.0\.0\.\d+ +head .* up$/m],
  ldp: [/^10\.0\.0\.2:0 .*operational$/m],
  pseudowires: [/^acme +100 .*10\.0\.0\.3 +5001/m],
  vrfs: [/^blue +65000:1 +65000:7 +65000:7/m],
  mplsL3VpnVrfTable: [/^Name +/, /^blue +\\u009b2J +65000:1/m],
  'mplsInSegmentEntry[10]': [/^ {4}mplsInSegmentEntry 10$/m, /mplsInSegmentLabel +3001$/m],
  mplsTunnelTable: [/ mplsXCLspId\[20, 0, 20\] /],
};

for (const [what, patterns] of Object.entries(EXPECTED)) {
  test(`show ${what} prints readable values`, async () => {
    const { status, stdout, stderr } = await run('show', ...(what ? [what] : []));
    assert.equal(status, 0, stderr);
    for (const pattern of patterns) assert.match(stdout, pattern);
    assert.doesNotMatch(stdout, /==|1677721/);
    assert.ok(stdout.split('\n').length <= 24);
  });
}

test('show --json gives the rows', async () => {
  const { vrfs } = JSON.parse((await run('show', 'vrfs', '--json')).stdout);
  assert.deepEqual([vrfs[0].name, vrfs[0].rd], ['blue', '65000:1']);
});

test('a mistyped view, table or module gets a suggestion', async () => {
  for (const [command, typed, meant] of [
    ['show', 'tunels', 'tunnels'],
    ['show', 'mplsXCTabel', 'mplsXCTable'],
    ['tree', 'MPLS-LSR-MIB', 'MPLS-LSR-STD-MIB'],
  ]) {
    const { status, stderr } = await run(command, typed);
    assert.equal(status, 1);
    assert.match(stderr, new RegExp(`did you mean ${meant}\\?`));
  }
});

test('tree draws the same from a device as from the models on disk', async () => {
  const [local, remote] = [await lockstep(['tree', 'IF-MIB']), await run('tree', 'IF-MIB')];
  assert.match(local.stdout, /\+--rw ifEntry\* \[ifIndex\]/);
  assert.equal(remote.stdout, local.stdout);
});
