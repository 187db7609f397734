// `lockstep import`, from real agents and real walks to a twin that answers NETCONF.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { branchToJson } from '../../dist/codec/json/json.js';
import { readDataFile } from '../../dist/codec/files/read-data-file.js';
import { generatedConfig, generatedXml } from '../support/generate-rows.js';
import { acmeMib, object } from '../support/mibs.js';
import { needs, sharedPath } from '../support/needs.js';
import { shippedSchema } from '../support/schema.js';
import { lockstep, startDevice } from '../support/server.js';
import { COMMUNITY, snmp, startDaemon, udpSocket, USER, V2C, withMibs } from '../support/snmp.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const env = {
  LOCKSTEP_SNMP_COMMUNITY: COMMUNITY,
  LOCKSTEP_SNMP_AUTH_PASSWORD: USER.authPassword,
  LOCKSTEP_SNMP_PRIV_PASSWORD: USER.privPassword,
};
const AGENT = { port: 0, communities: [COMMUNITY], users: [USER] };

const fileOf = (content) => join(temporaryFolder({ walk: content }), 'walk');

async function imported(source, ...flags) {
  const out = join(temporaryFolder(), 'twin');
  const { status, stdout, stderr } = await lockstep(['import', source, '--out', out, ...flags], {
    env,
  });
  assert.equal(status, 0, stderr);
  const [config, state] = ['config.xml', 'state.xml'].map((name) => join(out, name));
  const text = [config, state].map((file) => readFileSync(file, 'utf8'));
  return { report: stdout, progress: stderr, config, state, text };
}

/** Serves a twin, and gives the values of a leaf in its `<get>` and in its `<get-config>`. */
async function served(t, { config, state }, options) {
  const server = await startDevice(t, { init: [config], state: [state], ...options });
  const client = await server.connect();
  const replies = [await client.get(), await client.getConfig()];
  await client.close();
  const [get, getConfig] = replies.map(
    (reply) => (leaf) =>
      Array.from(reply.text.matchAll(new RegExp(`<${leaf}>([^<]*)<`, 'g')), (match) => match[1]),
  );
  return { get, getConfig, server };
}

test('a row of every shipped table comes back the same', needs('snmpwalk', 'shared'), async (t) => {
  const schema = shippedSchema();
  const server = await startDevice(t, { snmp: AGENT });
  const client = await server.connect();
  await client.transaction(() => client.editConfig(generatedXml(schema)));
  await client.close();
  const port = server.devices[0].snmpPort;
  const modules = new Set(
    schema.root.children.map(({ name }) => name).filter((name) => name.endsWith('-MIB')),
  );
  const symbolic = await snmp('snmpwalk', [...V2C, ...withMibs(...modules), '-Ob'], port, '.1');
  assert.doesNotMatch(symbolic, /Wrong Type/);
  const sources = [`snmp://127.0.0.1:${port}`, `snmp://ops@127.0.0.1:${port}`, fileOf(symbolic)];
  for (const source of sources) {
    const { config, report } = await imported(source, '--timeout', 30);
    assert.match(report, /^Kept (\d+) of \1 values/);
    assert.deepEqual(
      branchToJson(readDataFile(config, schema)),
      branchToJson(generatedConfig(schema)),
    );
  }
});

test("snmpd's interfaces and UDP listeners come over NETCONF", needs('snmpd'), async (t) => {
  const { port } = await startDaemon(
    t,
    'snmpd',
    `rocommunity ${COMMUNITY} 127.0.0.1
createUser ops SHA-256 ${USER.authPassword} AES ${USER.privPassword}
rouser ops priv\n`,
    ['-I', '-smux,hr_swrun,hrSWRunTable,hrSWRunPerfTable,hrSWInstalledTable'],
  );
  for (const user of ['', 'ops@']) {
    const twin = await imported(
      `snmp://${user}127.0.0.1:${port}`,
      '--timeout',
      30,
      '--subtree',
      '1.3.6.1.2.1',
    );
    assert.match(twin.progress, /^walking: \d+ read/);
    assert.match(
      twin.report,
      /Not covered by any loaded MIB.*\n {2}1\.3\.6\.1\.2\.1\.1 mib-2\.1 \(\d+\)/,
    );
    const { get } = await served(t, twin);
    assert.ok(get('ifType').includes('softwareLoopback'));
    assert.ok(get('udpLocalPort').includes(String(port)));
    assert.ok(get('udpEndpointLocalPort').includes(String(port)));
  }
});

test(
  "FRR's numeric and symbolic walks give one twin, with its LDP session",
  needs('shared'),
  async (t) => {
    const numeric = await imported(sharedPath('walks', 'frr-ldp-numeric.walk'));
    const symbolic = await imported(sharedPath('walks', 'frr-ldp-symbolic.walk'));
    assert.deepEqual(symbolic.text, numeric.text);
    const { get, getConfig } = await served(t, symbolic);
    assert.deepEqual(get('mplsLdpSessionState'), ['operational']);
    assert.deepEqual(get('ifDescr'), ['lo', 'e1']);
    assert.deepEqual(getConfig('mplsLdpEntityLdpId'), ['192.0.2.1:0']);
    assert.deepEqual(getConfig('mplsLdpEntityRowStatus'), ['active']);
  },
);

test('lost indexes are not guessed, and the report names the flag', needs('shared'), async (t) => {
  const twin = await imported(sharedPath('walks', 'frr-ldp-lossy-indexes.walk'));
  assert.match(twin.report, /mplsLdpEntityEntry \(36\): .*as a dot.* -Ob/);
  const { get } = await served(t, twin);
  assert.deepEqual([get('mplsLdpLsrId'), get('mplsLdpEntityLdpId')], [['wAACAQ=='], []]);
});

test("two switches' recordings serve all their interfaces", needs('shared'), async (t) => {
  for (const name of ['cisco-c3750.snmprec', 'dcrs-5980-28t-dc.snmprec']) {
    const file = sharedPath('walks', name);
    const records = readFileSync(file, 'utf8').matchAll(
      /^1\.3\.6\.1\.2\.1\.2\.2\.1\.2\.\d+\|4(x?)\|(.*)/gm,
    );
    const names = Array.from(records, ([, isHex, text]) =>
      isHex ? Buffer.from(text, 'hex').toString() : text,
    );
    const { get } = await served(t, await imported(file));
    assert.deepEqual(get('ifDescr'), names);
  }
});

test('rows that point nowhere or are not ready become state, and so do their users', async (t) => {
  const twin = await imported(
    fileOf(`mplsInSegmentLabel.1.1 = Gauge32: 100
mplsInSegmentRowStatus.1.1 = INTEGER: active(1)
mplsInSegmentLabel.1.2 = Gauge32: 200
mplsInSegmentRowStatus.1.2 = INTEGER: notReady(3)
mplsXCLspId.1.7.1.2.1.0 = Hex-STRING: 00 01
mplsTunnelXCPointer.1.0.1.2 = OID: mplsXCLspId.1.7.1.2.1.0`),
  );
  assert.match(
    twin.report,
    /mplsInSegmentEntry \(1\).*notReady\n.*mplsXCEntry \(1\).*\n.*mplsTunnelEntry \(1\)/,
  );
  const { get, getConfig } = await served(t, twin);
  assert.deepEqual(
    [getConfig('mplsInSegmentLabel'), getConfig('mplsXCLspId'), getConfig('mplsTunnelIndex')],
    [['100'], [], []],
  );
  assert.deepEqual(
    [get('mplsInSegmentRowStatus').at(-1), get('mplsXCLspId'), get('mplsTunnelIndex')],
    ['notReady', ['AAE='], ['1']],
  );
});

test("a twin's derived state follows its edits, and the rest stays as walked", async (t) => {
  const twin = await imported(
    fileOf(`mplsInSegmentIndexNext.0 = Hex-STRING: 02
mplsInSegmentInterface.1.1 = INTEGER: 0
mplsInSegmentLabel.1.1 = Gauge32: 100
mplsInSegmentOwner.1.1 = INTEGER: other(2)
mplsInSegmentMapIndex.0.100.2.0.0 = Hex-STRING: 01
mplsTunnelConfigured.0 = Gauge32: 9
ifAdminStatus.1 = INTEGER: down(2)
ifLastChange.1 = Timeticks: (0) 0:00:00.00`),
  );
  const { get, server } = await served(t, twin);
  assert.deepEqual(
    ['mplsInSegmentIndexNext', 'mplsInSegmentOwner', 'mplsInSegmentMapIndex'].flatMap(get),
    ['Ag==', 'other', 'AQ=='],
  );
  assert.match(twin.text[1], /<ifLastChange>0</);
  const client = await server.connect();
  await client.editConfig(
    '<MPLS-LSR-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB" operation="delete"/>',
  );
  const { text } = await client.get();
  assert.doesNotMatch(text, /<mplsInSegment(?:Map)?Entry>/);
  assert.match(text, /<mplsInSegmentIndexNext>AQ==<.*<mplsTunnelConfigured>9</s);
});

test(
  'a device known by a CSV is imported, served and walked',
  needs('snmpwalk', 'shared'),
  async (t) => {
    const csv = sharedPath('mibs', 'lists', 'ZXR10-MPLS-TE-MIB.csv');
    const walk = `.1.3.6.1.4.1.3902.3.315.1.1.2.0 = Gauge32: 2
.1.3.6.1.4.1.3902.3.315.1.2.1.1.3.9.0 = IpAddress: 10.0.0.1
.1.3.6.1.4.1.3902.3.315.1.2.1.1.7.9.0 = STRING: "nine"
.1.3.6.1.4.1.3902.3.315.1.2.1.1.7.10 = STRING: "ten"
`;
    const twin = await imported(fileOf(walk), '--mib', csv);
    const { get, server } = await served(t, twin, { mib: [csv], snmp: AGENT });
    assert.deepEqual(
      [get('oid-suffix'), get('zxr10MplsTunnelName')],
      [
        ['10', '9.0'],
        ['ten', 'nine'],
      ],
    );
    const again = await snmp(
      'snmpwalk',
      [...V2C, '-On'],
      server.devices[0].snmpPort,
      '1.3.6.1.4.1.3902',
    );
    assert.equal(again.replace(/^.*No more variables.*\n/m, ''), walk);
  },
);

test('the models of a settings file are those of the import', async () => {
  const folder = temporaryFolder({
    'acme.mib': acmeMib(object('acmeValue', 'Integer32', 'acme 1')),
    'lockstep.yaml': 'mib: [acme.mib]\nmpls: false\n',
  });
  const walk = fileOf('.1.3.6.1.4.1.9999.1.0 = INTEGER: 7\n');
  const { report, text } = await imported(walk, '--config', join(folder, 'lockstep.yaml'));
  assert.match(text[0], /<acmeValue>7</);
  assert.match(report, /lockstep serve --memory --config \S+lockstep\.yaml/);
});

test('a walk that stops early is written, but fails', async (t) => {
  const server = await startDevice(t, { snmp: AGENT });
  const out = temporaryFolder();
  const source = `snmp://127.0.0.1:${server.devices[0].snmpPort}`;
  const flags = ['--out', out, '--timeout', 30, '--max-instances', 3];
  const { status, stdout, stderr } = await lockstep(['import', source, ...flags], { env });
  assert.match(stdout, /Kept 3 of 3 values/);
  assert.match(stderr, /the twin is incomplete: .* more than 3 instances/);
  assert.deepEqual([status, existsSync(join(out, 'config.xml'))], [1, true]);
});

test('with nothing to import, nothing is written', async (t) => {
  const silent = `snmp://127.0.0.1:${(await udpSocket(t)).address().port}`;
  const cases = [
    [fileOf('<html>'), env, 1, /nothing in it could be imported.*\n.*\n.*line 1/],
    [silent, env, 1, /does not answer/],
    [silent, {}, 2, /set LOCKSTEP_SNMP_COMMUNITY/],
  ];
  for (const [source, variables, expected, message] of cases) {
    const out = join(temporaryFolder(), 'twin');
    const { status, stderr } = await lockstep(['import', source, '--out', out, '--timeout', 1], {
      env: variables,
    });
    assert.match(stderr, message);
    assert.deepEqual([status, existsSync(out)], [expected, false]);
  }
});
