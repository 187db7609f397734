import assert from 'node:assert/strict';
import { once } from 'node:events';
import { test } from 'node:test';
import { branchFromJson } from '../../../dist/codec/json/json.js';
import { eventually } from '../../support/eventually.js';
import { needs } from '../../support/needs.js';
import {
  COMMUNITY,
  snmp,
  startDaemon,
  udpSocket,
  USER,
  V2C,
  V3,
  withMibs,
} from '../../support/snmp.js';
import { CONTENT, SAMPLE, schema, startAgent, treeOf } from './sample.js';

const tools = needs('snmpwalk');
const short = (output) => output.replaceAll(`.${SAMPLE}.`, '').trimEnd().split(/ *\n/);
const END = 'No more variables left in this MIB View (It is past the end of the MIB tree)';

test('each kind of value has its SMI type, and a default is served', tools, async (t) => {
  const { port } = await startAgent(t);
  assert.deepEqual(short(await snmp('snmpwalk', [...V2C, '-On'], port, `${SAMPLE}.1`)), [
    '1.1.0 = INTEGER: -2147483648',
    '1.2.0 = Gauge32: 4294967295',
    '1.3.0 = Counter32: 2147483648',
    '1.4.0 = Counter64: 18446744073709551615',
    '1.5.0 = Timeticks: (1797853415) 208 days, 2:02:14.15',
    '1.6.0 = IpAddress: 192.0.2.255',
    '1.7.0 = OID: .2.999.4294967295',
    '1.8.0 = Hex-STRING: 00 FF 80 20 74 77 65 6E 74 79 20 6F 63 74 65 74',
    '73 20 6F 72 20 6D 6F 72 65 2C 20 73 6F 20 74 77',
    '6F 20 6C 69 6E 65 73',
    '1.9.0 = Hex-STRING: 80 40',
    '1.10.0 = INTEGER: 2',
    '1.11.0 = Hex-STRING: 00 0A FF 00 01 02',
    '1.12.0 = Hex-STRING: 07 E8 02 1D 0D 05 00 00 2B 01 00',
    '1.13.0 = INTEGER: -1205',
    '1.14.0 = INTEGER: 5',
  ]);
});

test(
  'each kind of index is encoded, and rows come in the order of their OIDs',
  tools,
  async (t) => {
    const { port } = await startAgent(t);
    const link = '4.1.5.192.0.2.1.1.2.0.10.255.0.1.2.10.0.0.1.3.1.3.600';
    for (const tool of ['snmpwalk', 'snmpbulkwalk']) {
      const output = await snmp(tool, [...V2C, '-On'], port, SAMPLE);
      assert.deepEqual(short(output).slice(-6), [
        '3.1.4.1.1.122.97.98 = INTEGER: 1',
        '3.1.4.1.1.122.98 = INTEGER: 2',
        '3.1.4.1.2.97.98.99.32.100 = INTEGER: 1',
        '3.1.4.2.0.120 = INTEGER: 1',
        `${link} = INTEGER: 7`,
        `${link} = ${END}`,
      ]);
    }
  },
);

test('GET tells a missing object from a missing instance', tools, async (t) => {
  const { port } = await startAgent(t);
  const oids = ['2.1.3.10', '2.1.3.300', '2.1.2.10.0', '1.1', '2.1.1.10', '9.0'];
  const output = await snmp('snmpget', V2C, port, ...oids.map((oid) => `${SAMPLE}.${oid}`));
  const answers = short(output).map((line) => /= (""|No Such \w+)/.exec(line)[1]);
  const [instance, object] = ['No Such Instance', 'No Such Object'];
  assert.deepEqual(answers, ['""', instance, instance, instance, object, object]);
});

test('GETNEXT starts from any OID, and skips rows that lack the column', tools, async (t) => {
  const { port } = await startAgent(t);
  const oids = ['1.14.0.5', '2.1.2.2.7', '2.1.2.299', '2.1.3.10', '3.1.4.1.1.4000000000'];
  const output = await snmp(
    'snmpgetnext',
    [...V2C, '-On'],
    port,
    ...oids.map((oid) => `${SAMPLE}.${oid}`),
  );
  assert.deepEqual(output.match(/(?<=9999\.)[\d.]+/g), [
    '2.1.2.2',
    '2.1.2.10',
    '2.1.2.300',
    '2.1.3.4294967295',
    '3.1.4.1.2.97.98.99.32.100',
  ]);
});

test('GETBULK interleaves its repeaters and is cut to size; a GET is tooBig', tools, async (t) => {
  const noteEntry = Array.from({ length: 99 }, (_, noteNumber) => ({
    noteNumber,
    noteText: 'x'.repeat(200),
    noteRaw: '',
  }));
  const root = treeOf({ ...CONTENT, noteTable: { noteEntry } });
  const { port } = await startAgent(t, { root, limits: { maxResponseBytes: 700 } });
  const oids = ['1.2', '2.1.2', '2.1.3'].map((oid) => `${SAMPLE}.${oid}`);
  const bulk = await snmp('snmpbulkget', [...V2C, '-On', '-Cn1', '-Cr2000000000'], port, ...oids);
  assert.deepEqual(bulk.match(/(?<=9999\.)[\d.]+/g), [
    '1.2.0',
    '2.1.2.0',
    '2.1.3.0',
    '2.1.2.1',
    '2.1.3.1',
  ]);
  assert.match(await snmp('snmpget', V2C, port, ...Array(4).fill(`${SAMPLE}.2.1.2.1`)), /tooBig/);
});

test('SET is refused', tools, async (t) => {
  const { port } = await startAgent(t);
  assert.match(await snmp('snmpset', V2C, port, `${SAMPLE}.1.14.0`, 'i', '2'), /noAccess/);
});

test('a failing source gives genErr, and the agent goes on', tools, async (t) => {
  const { port, source } = await startAgent(t);
  const { read } = source;
  source.read = () => Promise.reject(new Error('no state'));
  assert.match(await snmp('snmpget', V2C, port, `${SAMPLE}.1.14.0`), /genError/);
  source.read = read;
  assert.match(await snmp('snmpget', V2C, port, `${SAMPLE}.1.14.0`), /INTEGER: 5/);
});

test('v3 works with each digest and cipher', tools, async (t) => {
  const pairs = [
    ['md5', 'MD5', 'aes', 'AES'],
    ['sha', 'SHA', 'aes256b', 'AES-256'],
    ['sha224', 'SHA-224', 'aes256r', 'AES-256-C'],
    ['sha256', 'SHA-256', 'aes256b', 'AES-256'],
    ['sha384', 'SHA-384', 'aes', 'AES'],
    ['sha512', 'SHA-512', 'aes', 'AES'],
  ];
  const users = pairs.map(([name, , privProtocol]) => ({
    ...USER,
    name,
    authProtocol: name,
    privProtocol,
  }));
  const { port } = await startAgent(t, { settings: { users } });
  for (const [name, auth, , priv] of pairs) {
    const output = await snmp(
      'snmpget',
      [...V3, '-u', name, '-a', auth, '-x', priv],
      port,
      `${SAMPLE}.1.14.0`,
    );
    assert.match(output, /INTEGER: 5/, name);
  }
});

test('v3 refuses a lower level, a wrong password and an unknown user', tools, async (t) => {
  const { port } = await startAgent(t);
  const get = (...flags) => snmp('snmpget', [...V3, ...flags], port, `${SAMPLE}.1.14.0`);
  assert.match(await get('-l', 'noAuthNoPriv'), /Unsupported security level/);
  assert.match(await get('-l', 'authNoPriv'), /Unsupported security level/);
  assert.match(await get('-A', 'not-the-secret'), /Authentication failure/);
  assert.equal(await get('-u', 'nobody'), await get('-A', 'not-the-secret'));
  assert.match(await get('-X', 'not-the-secret'), /Decryption error/);
  assert.match(await get('-n', 'other'), /Bad context/);
});

test('a manager with the wrong idea of the time is put right', tools, async (t) => {
  const engineId = '80000000050102';
  const { port } = await startAgent(t, { settings: { engineId } });
  const output = await snmp(
    'snmpget',
    [...V3, '-e', engineId, '-Z', '1,99999'],
    port,
    `${SAMPLE}.1.14.0`,
  );
  assert.match(output, /INTEGER: 5/);
});

test('settings that cannot work are refused by name', async (t) => {
  const start = (settings) => startAgent(t, { settings });
  await assert.rejects(start({ communities: [], users: [] }), /no default community/);
  await assert.rejects(start({ users: [{ ...USER, privPassword: 'short' }] }), /"ops" needs/);
  await assert.rejects(start({ engineId: 'xyz' }), /engineId must be/);
  await assert.rejects(start({ traps: [{ host: '127.0.0.1', user: 'who' }] }), /trap target/);
});

function nameChanged() {
  const notification = schema.root.notifications.find(({ name }) => name === 'nameChanged');
  const content = { 'object-1': CONTENT.nameTable.nameEntry[1], 'object-2': { bytes: '128' } };
  return { content: branchFromJson(notification, content, schema), at: [] };
}

test('snmptrapd takes v2c and v3 traps', needs('snmptrapd', 'shared'), async (t) => {
  const engineId = '80000000050103';
  const { port, log } = await startDaemon(
    t,
    'snmptrapd',
    `createUser -e 0x${engineId} ops SHA-256 ${USER.authPassword} AES ${USER.privPassword}
authUser log ops priv
authCommunity log ${COMMUNITY}\n`,
    [...withMibs('SAMPLE-MIB'), '-n', '-Os'],
  );
  const traps = [{ community: COMMUNITY }, { user: 'ops' }].map((way) => ({
    host: '127.0.0.1',
    port,
    ...way,
  }));
  const { source } = await startAgent(t, { settings: { engineId, traps } });
  source.notify(nameChanged());
  const trap = `OID: nameChanged\tnameState.local."z".'b' = INTEGER: down(2)\tbytes.0 = Counter64: 128`;
  await eventually(() => log().split(trap).length > 2);
  assert.equal(log().split(trap).length - 1, 2);
});

test('a notification that is not from a MIB is no trap', async (t) => {
  const receiver = await udpSocket(t);
  const traps = [{ host: '127.0.0.1', port: receiver.address().port, community: COMMUNITY }];
  const { source } = await startAgent(t, { settings: { traps } });
  const other = schema.root.notifications.find(({ name }) => name === 'netconf-session-start');
  source.notify({ content: { schema: other, slots: [] }, at: [] });
  source.notify(nameChanged());
  const [first] = await once(receiver, 'message');
  assert.ok(first.includes(Buffer.from('46020080', 'hex')), 'the first trap has the Counter64');
});
