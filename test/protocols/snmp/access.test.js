import assert from 'node:assert/strict';
import { on } from 'node:events';
import { after, test } from 'node:test';
import { Messages } from '../../../dist/protocols/snmp/protocol/messages.js';
import { accessSuite, ALICE, nacm } from '../../device/access/suite.js';
import { needs, repoPath } from '../../support/needs.js';
import { startDevice } from '../../support/server.js';
import { COMMUNITY, snmp, udpSocket, USER, V2C, V3 } from '../../support/snmp.js';

const tools = needs('snmpwalk');
const TRAPS = { '1.3.6.1.3.77.0.1': 'alarm', '1.3.6.1.3.77.0.2': 'all-clear' };
const receiver = await udpSocket({ after });
const walk = (flags, server) =>
  snmp('snmpbulkwalk', flags, server.devices[0].snmpPort, '1.3.6.1.3.77');

accessSuite('SNMP v2c', {
  ...tools,
  settings: () => ({
    snmp: {
      port: 0,
      communities: [{ name: COMMUNITY, nacmUser: ALICE.name }],
      traps: [{ host: '127.0.0.1', port: receiver.address().port, community: COMMUNITY }],
    },
  }),
  read: (server) => walk(V2C, server),
  listen(server, t) {
    const datagrams = on(receiver, 'message');
    t.after(() => datagrams.return());
    return async () => {
      const [datagram] = (await datagrams.next()).value;
      return TRAPS[Messages.createFromBuffer(datagram).pdu.varbinds[1].value];
    };
  },
});

accessSuite('SNMP v3', {
  ...tools,
  settings: () => ({ snmp: { port: 0, users: [{ ...USER, nacmUser: ALICE.name }] } }),
  read: (server) => walk(V3, server),
});

test('a community that is mapped to no user reads everything', tools, async (t) => {
  const server = await startDevice(t, {
    mpls: false,
    yang: [repoPath('test', 'fixtures', 'guarded', 'guarded.yang')],
    snmp: { port: 0, communities: [COMMUNITY, { name: 'guests', nacmUser: 'visitor' }] },
  });
  const site = '<site xmlns="urn:guarded"><motd>hello</motd></site>';
  await (await server.connect()).editConfig(site + nacm([], '<read-default>deny</read-default>'));
  assert.match(await walk(V2C, server), /hello/);
  assert.doesNotMatch(await walk(['-v2c', '-c', 'guests'], server), /hello/);
});
