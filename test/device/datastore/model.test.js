// Random interleavings of three NETCONF sessions and a RESTCONF client, each step checked against
// the reference model.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { MemoryStore } from '../../../dist/storage/memory/memory-store.js';
import { openDevice, openSession, requests, verdictOf } from '../../support/direct-device.js';
import { seeded } from '../../support/seeded.js';
import { ReferenceModel } from './reference-model.js';
import { RESTCONF_STEPS, restconfOn } from './restconf-writer.js';

const LEAVES = ['motd', 'contact'];
const DATASTORES = ['running', 'candidate', 'startup'];
const limits = { datastore: { writeWaitMs: 0 } };

const leafXml = (name, value) => (value ? `<${name}>${value}</${name}>` : '');
const XML = {
  ...requests,
  edit: (target, leaf, value) =>
    requests.edit(target, leafXml(leaf, value) || `<${leaf} operation="remove"/>`),
  discard: () => '<discard-changes/>',
  cancel: (persistId) => `<cancel-commit>${leafXml('persist-id', persistId)}</cancel-commit>`,
  commit: ({ confirmed, persist, persistId }) =>
    `<commit>${confirmed ? `<confirmed/>${leafXml('persist', persist)}` : ''}${leafXml('persist-id', persistId)}</commit>`,
};

const among = fc.constantFrom;
const target = among('running', 'running', 'candidate', 'candidate', 'startup');
const token = among(undefined, undefined, 'token');
const decision = among('commit', 'commit', 'abort');
const step = (weight, name, ...args) => ({
  weight,
  arbitrary: fc.tuple(fc.nat(2), fc.constant(name), fc.tuple(...args)),
});

const steps = fc.array(
  fc.oneof(
    step(16, 'edit', target, among(...LEAVES), among('a', 'b', 'c', undefined)),
    step(2, 'read', target),
    step(1, 'lock', target),
    step(3, 'unlock', target),
    step(1, 'discard'),
    step(
      5,
      'commit',
      fc.record({ confirmed: among(false, false, true), persist: token, persistId: token }),
    ),
    step(2, 'cancel', token),
    step(4, 'start', target),
    step(6, 'prepare', among(undefined, undefined, 'x', 'y', 'z')),
    step(8, 'end', decision),
    step(2, 'resolve', decision, among('x', 'y', 'z')),
    step(5, 'write', target, among(...LEAVES), among('a', 'b', 'c', undefined)),
    step(1, 'propose', target, among(...LEAVES), among('a', undefined), among('x', 'y', 'z')),
    step(2, 'decide', decision, among('x', 'y', 'z')),
    step(2, 'drop'),
    step(1, 'restart'),
  ),
  { minLength: 60, maxLength: 60 },
);

/** A store that takes no more writes once its process has died. */
function mortal(store) {
  const view = { durable: true, isDead: false };
  for (const name of ['get', 'scan', 'reserve']) view[name] = store[name].bind(store);
  view.write = async (writes) => (view.isDead ? undefined : store.write(writes));
  return view;
}

async function boot(disk) {
  const store = mortal(disk);
  const device = await openDevice({ store, limits });
  // Session ids start again at each boot, so the model tells sessions apart by identity.
  const [observer, ...sessions] = await Promise.all([0, 1, 2, 3].map(() => openSession(device)));
  const http = await restconfOn(device.core);
  const crash = () => ((store.isDead = true), device.close().then(http.close));
  return { device, observer, sessions, http, crash };
}

const inReply = (reply) => LEAVES.map((leaf) => new RegExp(`<${leaf}>(.*?)<`).exec(reply)?.[1]);
const inModel = (configuration) => LEAVES.map((leaf) => configuration[leaf]);

async function request(model, session, name, args, seen) {
  const reply = await session.ask(XML[name](...args));
  let [expected, result] = ['ok'];
  try {
    result = model[name](session, ...args);
  } catch (refusal) {
    expected = refusal;
  }
  assert.equal(verdictOf(reply), expected, reply);
  if (result) assert.deepEqual(inReply(reply), inModel(result));
  seen.add(`${name}: ${expected}`);
}

async function restconfRequest(model, http, name, args, seen) {
  const [{ send, mean }, session] = [RESTCONF_STEPS[name], {}];
  const { error, text } = await send(http, ...args);
  let expected = 'ok';
  try {
    mean(model, session, ...args);
  } catch (refusal) {
    expected = refusal;
  }
  model.drop(session);
  assert.equal(error?.['error-app-tag'] ?? error?.['error-tag'] ?? 'ok', expected, text);
  seen.add(`${name}: ${expected}`);
}

async function play(script, seen) {
  const [disk, model] = [new MemoryStore(), new ReferenceModel()];
  let server = await boot(disk);
  for (const [who, name, args] of script) {
    const session = server.sessions[who];
    if (name === 'restart') {
      await server.crash();
      server = await boot(disk);
      model.restart();
    } else if (name === 'drop') {
      session.drop();
      while (server.device.statistics.sessions > 3) await setImmediate();
      server.sessions[who] = await openSession(server.device);
      model.drop(session);
    } else if (name in RESTCONF_STEPS) await restconfRequest(model, server.http, name, args, seen);
    else await request(model, session, name, args, seen);
    for (const datastore of DATASTORES) {
      const reply = await server.observer.ask(requests.read(datastore));
      assert.deepEqual(
        inReply(reply),
        inModel(model.content(datastore)),
        `${datastore} after ${name}`,
      );
    }
  }
  await server.crash();
}

test('a device behaves as the reference model does', async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(steps, (script) => play(script, seen)),
    { ...seeded(120), endOnFailure: true },
  );
  for (const rare of [
    'prepare: conflict',
    'commit: conflict',
    'cancel: ok',
    'resolve: bad-state',
    'write: ok',
    'write: in-use',
    'propose: ok',
    'decide: ok',
  ]) {
    assert.ok(seen.has(rare), `the scripts never reach "${rare}"`);
  }
});
