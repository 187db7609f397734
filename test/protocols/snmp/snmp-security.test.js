import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Engine } from '../../../dist/protocols/snmp/agent/engine.js';
import { SnmpSecurity } from '../../../dist/protocols/snmp/agent/snmp-security.js';
import { Responder } from '../../../dist/protocols/snmp/agent/responder.js';
import { Messages, pduOf, usmUser } from '../../../dist/protocols/snmp/protocol/messages.js';
import { DEFAULT_SNMP_LIMITS } from '../../../dist/protocols/snmp/snmp-settings.js';
import { SILENT_LOG } from '../../../dist/base/util/log.js';
import { seeded } from '../../support/seeded.js';
import { COMMUNITY, USER } from '../../support/snmp.js';
import { CONTENT, SAMPLE, schema, treeOf } from './sample.js';

const [GET, GET_BULK, RESPONSE] = [160, 165, 162];
const engine = new Engine();
const security = new SnmpSecurity({ communities: [COMMUNITY], users: [USER] }, engine);
const root = treeOf(CONTENT);

const request = (type = GET) =>
  pduOf({ type, id: 7, errorIndex: 1000, varbinds: [{ oid: SAMPLE }] });
const v2c = (community, pdu = request(), version = 1) =>
  Messages.createCommunity(version, community, pdu).toBuffer();

function v3({ user = usmUser(USER), header, pdu = request(), ...parameters } = {}) {
  const now = Messages.createFromBuffer(engine.seal(request(), user, { msgID: 1, msgFlags: 0 }));
  const whole = { ...now.msgGlobalData, msgFlags: 7, ...header };
  return Messages.createV3(
    user,
    whole,
    { ...now.msgSecurityParameters, ...parameters },
    pdu,
  ).toBuffer();
}

function responder(limits) {
  return new Responder({
    security,
    schema,
    source: { read: async () => ({ root }) },
    log: SILENT_LOG,
    limits: { ...DEFAULT_SNMP_LIMITS, ...limits },
  });
}

test('only the right community, in v2c, is admitted', () => {
  assert.equal(security.admit(v2c(COMMUNITY)).request.id, 7);
  for (const community of ['public', '', COMMUNITY.slice(0, -1)]) {
    assert.deepEqual(security.admit(v2c(community)), { reason: 'wrong community' });
  }
  assert.deepEqual(security.admit(v2c(COMMUNITY, request(), 0)), { reason: 'neither v2c nor v3' });
});

test('v3 admits only a timely, signed and encrypted request to this engine', () => {
  assert.equal(security.admit(v3()).request.id, 7);
  const cases = [
    [{ user: { name: '' }, header: { msgFlags: 4 } }, 'unsupported security level'],
    [{ user: usmUser({ ...USER, name: '' }) }, 'wrong user or digest'],
    [{ header: { msgFlags: 6 } }, 'invalid header'],
    [{ header: { msgSecurityModel: 2 } }, 'invalid header'],
    [{ msgAuthoritativeEngineID: Buffer.from('another') }, 'unknown engine id'],
    [{ msgAuthoritativeEngineBoots: 1 }, 'not in time window'],
    [{ msgAuthoritativeEngineTime: 100_000 }, 'not in time window'],
  ];
  for (const [change, reason] of cases) assert.equal(security.admit(v3(change)).reason, reason);
});

test('a report goes only to a sender who asks, and never asks for one back', () => {
  const stale = (msgFlags) =>
    security.admit(v3({ msgAuthoritativeEngineBoots: 1, header: { msgFlags } }));
  assert.equal(stale(3).report, undefined);
  assert.equal(Messages.createFromBuffer(stale(7).report).msgGlobalData.msgFlags, 1);
});

test("a GETBULK's answer fits the sender's msgMaxSize", async () => {
  const answer = await responder().answer(
    v3({ pdu: request(GET_BULK), header: { msgMaxSize: 484 } }),
  );
  assert.ok(answer.length <= 484 && answer.length > 300, `${answer.length} bytes`);
});

test('a response is not answered, nor a request past the pending limit', async () => {
  const limited = responder({ maxPendingRequests: 2 });
  assert.equal(await limited.answer(v2c(COMMUNITY, request(RESPONSE))), undefined);
  const answers = await Promise.all([1, 2, 3].map(() => limited.answer(v2c(COMMUNITY))));
  assert.deepEqual(answers.map(Boolean), [true, true, false]);
});

test('a damaged datagram is dropped or answered with a valid message', async () => {
  const agent = responder();
  const intact = fc.constantFrom(v2c(COMMUNITY), v2c(COMMUNITY, request(GET_BULK)), v3());
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(intact, damage, fc.nat(400), async (datagram, changes, length) => {
      const damaged = Buffer.from(datagram);
      for (const [at, octet] of changes) damaged[at % damaged.length] = octet;
      const answer = await agent.answer(damaged.subarray(0, length));
      if (!answer) return;
      const { version, pdu } = Messages.createFromBuffer(answer);
      if (version === 1) assert.equal(pdu.type, RESPONSE);
    }),
    seeded(1000),
  );
});
