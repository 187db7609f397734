import assert from 'node:assert/strict';
import { test } from 'node:test';
import { branchToJson } from '../../../dist/codec/json/json.js';
import { Engine } from '../../../dist/protocols/snmp/agent/engine.js';
import { SnmpSecurity } from '../../../dist/protocols/snmp/agent/snmp-security.js';
import { compareOids, formatOid, parseOid } from '../../../dist/models/mib/oid/oid.js';
import { Messages, pduOf } from '../../../dist/protocols/snmp/protocol/messages.js';
import { walkAgent } from '../../../dist/protocols/snmp/walk/walk-agent.js';
import { COMMUNITY, udpSocket, USER } from '../../support/snmp.js';
import { CONTENT, startAgent, treeOf, twinOf } from './sample.js';

const [RESPONSE, GET_BULK, INTEGER, OPAQUE, END_OF_MIB_VIEW] = [162, 165, 2, 68, 130];
const V2C = { version: '2c', community: COMMUNITY };
const at = (port, credentials = V2C, timeoutMs = 30_000) => ({
  host: '127.0.0.1',
  port,
  credentials,
  timeoutMs,
  retries: 2,
});

async function oidsOf(address, options) {
  const seen = [];
  try {
    for await (const { oid, loss } of walkAgent(address, options))
      seen.push(oid ? formatOid(oid) : loss.problem);
  } catch (error) {
    assert.equal(error.name, 'InputError');
    seen.push(error.message.replace(/^the agent at \S+ /, ''));
  }
  return seen;
}

/** An agent whose answers `answer(name, request)` makes up: a response's fields, or nothing. */
async function mockAgent(t, answer, spoil = (bytes) => bytes) {
  const socket = await udpSocket(t);
  socket.on('message', (datagram, { port, address }) => {
    const { version, pdu } = Messages.createFromBuffer(datagram);
    const fields = answer(pdu.varbinds[0].oid, pdu);
    const response =
      fields && pduOf({ type: RESPONSE, id: pdu.id, varbinds: pdu.varbinds, ...fields });
    if (response)
      socket.send(
        spoil(Messages.createCommunity(version, COMMUNITY, response).toBuffer()),
        port,
        address,
      );
  });
  return socket.address().port;
}

const one = (oid, type = INTEGER, value = 1) => ({ varbinds: [{ oid, type, value }] });
const after = (oids, name) => oids.find((oid) => compareOids(parseOid(oid), parseOid(name)) > 0);

test('a live walk gives all the data, over v2c and v3, with progress', async (t) => {
  const { port } = await startAgent(t);
  for (const credentials of [V2C, { version: '3', user: USER }]) {
    const progress = [];
    const twin = await twinOf(
      walkAgent(at(port, credentials), { onProgress: (count) => progress.push(count) }),
    );
    assert.deepEqual(branchToJson(twin.state), branchToJson(treeOf(CONTENT)));
    assert.deepEqual([twin.findings.all, progress], [[], [1, 26]]);
  }
});

test('a wrong password is named', async (t) => {
  const { port } = await startAgent(t);
  const user = { ...USER, authPassword: 'not-the-secret' };
  assert.match(
    (await oidsOf(at(port, { version: '3', user })))[0],
    /Wrong Digest.*check the address and the credentials/,
  );
});

test('an unsigned answer to a signed request is not believed', async (t) => {
  const [socket, engine] = [await udpSocket(t), new Engine()];
  const gate = new SnmpSecurity({ users: [USER] }, engine);
  socket.on('message', (datagram, { port, address }) => {
    const { msgID } = Messages.createFromBuffer(datagram).msgGlobalData;
    const { report, request } = gate.admit(datagram);
    const unsigned = () =>
      engine.seal(pduOf({ type: RESPONSE, id: request.id, ...one('1.3.1') }), USER, {
        msgID,
        msgFlags: 0,
      });
    socket.send(report ?? unsigned(), port, address);
  });
  const [only, ...more] = await oidsOf(at(socket.address().port, { version: '3', user: USER }));
  assert.match(only, /less protected than the request/);
  assert.deepEqual(more, []);
});

test('an agent that loops, never ends or is silent stops the walk', async (t) => {
  const looping = await mockAgent(t, (name) => one(name === '1.3.1' ? '1.3.2' : '1.3.1'));
  assert.match((await oidsOf(at(looping))).join(), /^1.3.1,1.3.2,loops: after 1.3.2 it gave 1.3.1/);
  let last = 0;
  const endless = await mockAgent(t, () => one(`1.3.${++last}`));
  assert.match(
    (await oidsOf(at(endless), { maxInstances: 2 })).join(),
    /^1.3.1,1.3.2,gave more than 2/,
  );
  const silent = await mockAgent(t, () => undefined);
  assert.match((await oidsOf(at(silent, V2C, 20))).join(), /^does not answer/);
  const fading = await mockAgent(t, (name) => (name === '1.0' ? one('1.3.1') : undefined));
  assert.match((await oidsOf(at(fading, V2C, 100))).join(), /^1.3.1,went silent after 1.3.1/);
});

test('a walk ends with its subtree, and falls back on GETNEXT', async (t) => {
  const oids = ['1.3.1.1', '1.3.2.1', '1.3.2.2', '1.3.3.1'];
  const port = await mockAgent(t, (name, { type }) =>
    type === GET_BULK ? { errorStatus: 1 } : one(after(oids, name)),
  );
  assert.deepEqual(await oidsOf(at(port), { subtree: [1, 3, 2] }), oids.slice(1, 3));
});

test('SNMPv1 ends with noSuchName', async (t) => {
  const port = await mockAgent(t, (name) =>
    name === '1.0' ? one('1.3.1') : { errorStatus: 2, errorIndex: 1 },
  );
  assert.deepEqual(await oidsOf(at(port, { ...V2C, version: '1' })), ['1.3.1']);
});

test('a column of malformed values is skipped, and the rest is kept', async (t) => {
  const oids = ['1.3.1.1.1', '1.3.1.1.2', '1.3.1.2.1', '1.3.1.2.2', '1.3.1.3.1'];
  const answer = (name) => {
    const oid = after(oids, name);
    if (!oid) return one(name, END_OF_MIB_VIEW);
    return oid.startsWith('1.3.1.2') ? one(oid, OPAQUE, Buffer.alloc(0)) : one(oid);
  };
  const asEmptyIpAddress = (bytes) =>
    bytes.at(-2) === OPAQUE ? bytes.fill(64, bytes.length - 2, bytes.length - 1) : bytes;
  const seen = await oidsOf(at(await mockAgent(t, answer, asEmptyIpAddress)));
  assert.match(
    seen.join(),
    /^1.3.1.1.1,1.3.1.1.2,an answer was an error or malformed.*,1.3.1.3.1$/,
  );
});

const TABLE = [1, 2, 3].flatMap((column) =>
  Array.from({ length: 50 }, (_, row) => `1.3.6.1.7.1.${column}.${10101 + row}`),
);

/** Answers GETNEXT and GETBULK from TABLE. */
function tableAgent(
  t,
  { varbindOf = (oid) => one(oid).varbinds[0], answer = (all) => all, spoil },
) {
  const respond = (name, { type, maxRepetitions }) => {
    const rest = TABLE.filter((oid) => compareOids(parseOid(oid), parseOid(name)) > 0);
    const varbinds = rest.slice(0, type === GET_BULK ? maxRepetitions : 1).map(varbindOf);
    return answer(varbinds.length > 0 ? { varbinds } : one(name, END_OF_MIB_VIEW), type);
  };
  return mockAgent(t, respond, spoil);
}

const withoutLosses = (seen) => seen.filter((each) => parseOid(each));

test('a malformed value costs only itself, wherever it is, and is counted', async (t) => {
  const marked = Buffer.of(OPAQUE, 5, 0xde, 0xad, 0xbe, 0xef, 1);
  for (const tag of [64, 65, 71]) {
    const bad = [TABLE[0], TABLE[2], TABLE[50], TABLE[149]];
    const port = await tableAgent(t, {
      varbindOf: (oid) =>
        (bad.includes(oid) ? one(oid, OPAQUE, marked.subarray(2)) : one(oid)).varbinds[0],
      spoil(bytes) {
        for (let at; (at = bytes.indexOf(marked)) >= 0;) bytes[at] = tag;
        return bytes;
      },
    });
    assert.deepEqual(
      withoutLosses(await oidsOf(at(port))),
      TABLE.filter((oid) => !bad.includes(oid)),
    );
    assert.equal((await twinOf(walkAgent(at(port)))).read, 150);
  }
});

test('so does one that the agent answers with an error', async (t) => {
  for (const places of [[0], [50], [0, 50, 100], [7, 9, 149]]) {
    const bad = places.map((place) => TABLE[place]);
    const answer = (all) =>
      all.varbinds.some(({ oid }) => bad.includes(oid)) ? { errorStatus: 5 } : all;
    const seen = await oidsOf(at(await tableAgent(t, { answer })));
    assert.deepEqual(
      withoutLosses(seen),
      TABLE.filter((oid) => !bad.includes(oid)),
    );
    assert.equal(seen.length, 150);
  }
});

test('an agent that drops GETBULK is waited for once', async (t) => {
  const dropped = new Set();
  const port = await mockAgent(t, (name, { type }) => {
    if (type === GET_BULK) return void dropped.add(name);
    return after(TABLE, name) ? one(after(TABLE, name)) : one(name, END_OF_MIB_VIEW);
  });
  assert.deepEqual(await oidsOf(at(port, V2C, 300)), TABLE);
  assert.equal(dropped.size, 1);
});

test('an OID keeps its arcs on the wire, however large the second is', () => {
  const expected = {
    2.47: '7f',
    '2.999.3': '883703',
    2.16304: '818000',
    '2.20000': '819c70',
    2.4294967295: '908080804f',
  };
  for (const [oid, hex] of Object.entries(expected)) {
    const pdu = pduOf({ type: RESPONSE, id: 1, ...one('1.3', 6, oid) });
    const bytes = Messages.createCommunity(1, COMMUNITY, pdu).toBuffer();
    assert.ok(bytes.toString('hex').endsWith(`060${hex.length / 2}${hex}`), oid);
    assert.equal(Messages.createFromBuffer(bytes).pdu.varbinds[0].value, oid);
  }
});
