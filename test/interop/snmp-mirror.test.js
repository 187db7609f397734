// A whole device over SNMP, judged by net-snmp's own tools.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { readSnmpwalk } from '../../dist/protocols/snmp/walk/read-snmpwalk.js';
import { eventually } from '../support/eventually.js';
import { needs, sharedPath } from '../support/needs.js';
import { shippedSchema } from '../support/schema.js';
import { lockstep, startDevice } from '../support/server.js';
import { COMMUNITY, snmp, startDaemon, USER, V2C, V3, withMibs } from '../support/snmp.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const MIBS = withMibs('MPLS-LSR-STD-MIB', 'MPLS-TE-STD-MIB');
const lsp = () =>
  readFileSync(sharedPath('cases', 'lsp.xml'), 'utf8').replace(
    /^.*?<config[^>]*>|<\/config>/gs,
    '',
  );
const walk = (port, login = V2C) =>
  snmp('snmpwalk', [...login, ...MIBS, '-Osb'], port, 'mplsStdMIB');

async function startMirror(t, traps) {
  const server = await startDevice(t, {
    snmp: { port: 0, communities: [COMMUNITY], users: [USER], traps },
  });
  const client = await server.connect();
  t.after(() => client.close());
  return { port: server.devices[0].snmpPort, client };
}

test('an LSP shows after its commit and not before', needs('snmpwalk', 'shared'), async (t) => {
  const { port, client } = await startMirror(t);
  const empty = await walk(port);
  assert.match(empty, /^mplsTunnelConfigured.0 = Gauge32: 0$/m);
  for (const end of ['abortTransaction', 'commitTransaction']) {
    await client.startTransaction();
    await client.editConfig(lsp());
    assert.equal(await walk(port), empty);
    await client.prepareTransaction();
    assert.equal(await walk(port), empty);
    await client[end]();
  }
  const output = await walk(port);
  for (const line of [
    'mplsInSegmentLabel.1.2 = Gauge32: 2001',
    'mplsInSegmentAddrFamily.1.2 = INTEGER: other(0)',
    'mplsOutSegmentNextHopAddr.1.1 = Hex-STRING: 0A 01 02 02 ',
    'mplsXCOperStatus.1.2.1.2.1.2 = INTEGER: up(1)',
    'mplsInSegmentMapIndex.0.2001.2.0.0 = Hex-STRING: 02 ',
    'mplsTunnelDescr.1.0.167772161.167772163 = STRING: Zürich → Genève & back',
    'mplsTunnelXCPointer.1.0.167772161.167772163 = OID: mplsXCLspId.1.1.1.0.1.1',
  ]) {
    assert.ok(output.split('\n').includes(line), `${line} is not in\n${output}`);
  }
  assert.doesNotMatch(output, /Wrong Type|Error/);
  assert.equal(await walk(port, V3), output);
  const table = await snmp(
    'snmptable',
    [...V2C, ...MIBS, '-Cf', '|', '-CH'],
    port,
    'mplsTunnelTable',
  );
  assert.match(
    table,
    /^pe1-to-pe2\|Zürich → Genève & back\|.*\|head\|.*\|up\|up\|active\|nonVolatile$/m,
  );
  assert.doesNotMatch(table, /Wrong Type/);
});

test('snmptrapd receives mplsXCUp', needs('snmptrapd', 'shared'), async (t) => {
  const receiver = await startDaemon(t, 'snmptrapd', `authCommunity log ${COMMUNITY}\n`, [
    ...MIBS,
    '-n',
    '-Osb',
  ]);
  const { client } = await startMirror(t, [
    { host: '127.0.0.1', port: receiver.port, community: COMMUNITY },
  ]);
  await client.editConfig(`<MPLS-LSR-STD-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:MPLS-LSR-STD-MIB">
    <mplsLsrObjects><mplsXCNotificationsEnable>true</mplsXCNotificationsEnable></mplsLsrObjects>
  </MPLS-LSR-STD-MIB>`);
  await client.editConfig(lsp());
  await eventually(() => /mplsXCUp.*\n/.test(receiver.log()));
  assert.match(
    receiver.log(),
    /OID: mplsXCUp\tmplsXCOperStatus.1.1.1.0.1.1 = INTEGER: up\(1\)\tmplsXCOperStatus\S+ = INTEGER: up\(1\)/,
  );
});

test(
  'address indexes read back from each way of printing them',
  needs('snmpwalk', 'shared'),
  async (t) => {
    const addresses = {
      unknown: '',
      ipv4: '7f000001',
      ipv6: `fe80${'0a'.repeat(14)}`,
      ipv4z: '0a00000100000007',
    };
    const rows = Object.entries(addresses).map(([type, hex]) => {
      const end = (side) => `<udpEndpoint${side}AddressType>${type}</udpEndpoint${side}AddressType>
      <udpEndpoint${side}Address>${Buffer.from(hex, 'hex').toString('base64')}</udpEndpoint${side}Address>
      <udpEndpoint${side}Port>161</udpEndpoint${side}Port>`;
      return `<udpEndpointEntry>${end('Local')}${end('Remote')}
      <udpEndpointInstance>1</udpEndpointInstance><udpEndpointProcess>9</udpEndpointProcess></udpEndpointEntry>`;
    });
    const folder = temporaryFolder({
      'state.xml': `<UDP-MIB xmlns="urn:ietf:params:xml:ns:yang:smiv2:UDP-MIB">
      <udpEndpointTable>${rows.join('')}</udpEndpointTable></UDP-MIB>`,
    });
    const schema = shippedSchema();
    const server = await startDevice(t, {
      state: [`${folder}/state.xml`],
      snmp: { port: 0, communities: [COMMUNITY] },
    });
    const read = async (...flags) => {
      const text = await snmp(
        'snmpwalk',
        [...V2C, ...flags],
        server.devices[0].snmpPort,
        '1.3.6.1.2.1',
      );
      return Array.from(readSnmpwalk(text, schema), ({ oid, loss }) => oid?.join('.') ?? loss);
    };
    const numeric = await read('-On');
    assert.ok(numeric.includes('1.3.6.1.2.1.7.7.1.8.1.4.127.0.0.1.161.1.4.127.0.0.1.161.1'));
    for (const form of ['-OS', '-Oe', '-OE', '-OX', '-Of', '-Ou', '-Os']) {
      assert.deepEqual(
        await read(...withMibs('UDP-MIB', 'MPLS-LSR-STD-MIB', 'Q-BRIDGE-MIB'), form),
        numeric,
        form,
      );
    }
    assert.deepEqual(await read(...withMibs('RFC1213-MIB')), numeric);
  },
);

test('there is no agent unless asked for, and no default community', async (t) => {
  assert.equal((await startDevice(t)).devices[0].snmpPort, undefined);
  const { status, stderr } = await lockstep(['serve', '--memory', '--port', 0, '--snmp-port', 0]);
  assert.equal(status, 1);
  assert.match(stderr, /set LOCKSTEP_SNMP_COMMUNITY/);
});
