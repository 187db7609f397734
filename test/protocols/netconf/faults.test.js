import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openDevice, openSession, requests, verdictOf } from '../../support/direct-device.js';

const EDIT = requests.edit('running', '<motd>new</motd>');

async function sessionOn(t, options) {
  const device = await openDevice(options);
  t.after(() => device.close());
  return [await openSession(device), device];
}

test('a refusal hits the chosen requests only', async (t) => {
  const fault = { rpc: 'edit-config', action: 'refuse', errorTag: 'in-use', skip: 1, times: 2 };
  const [session] = await sessionOn(t, { faults: [fault] });
  const verdicts = [];
  for (const request of [EDIT, EDIT, '<get/>', EDIT, EDIT])
    verdicts.push(verdictOf(await session.ask(request)));
  assert.deepEqual(verdicts, ['ok', 'in-use', 'ok', 'in-use', 'ok']);
});

for (const when of ['before', 'after']) {
  test(`a drop ${when} the request is carried out`, async (t) => {
    const [session, device] = await sessionOn(t, {
      faults: [{ rpc: 'edit-config', action: 'drop', when }],
    });
    assert.equal(verdictOf(await session.ask(EDIT)), 'closed');
    const reply = await (await openSession(device)).ask(requests.read('running'));
    assert.equal(reply.includes('new'), when === 'after');
  });
}

test('a delayed request is not carried out if its session ends meanwhile', async (t) => {
  const faults = [{ rpc: 'edit-config', action: 'delay', delayMs: 600_000 }];
  const [session, device] = await sessionOn(t, { faults });
  const other = await openSession(device);
  const delayed = session.ask(EDIT);
  await other.ask('<get/>');
  await other.ask(`<kill-session><session-id>${session.id}</session-id></kill-session>`);
  assert.equal(verdictOf(await delayed), 'closed');
  assert.doesNotMatch(await other.ask(requests.read('running')), /new/);
});

test('a hidden capability is neither advertised nor served, nor is what builds on it', async (t) => {
  const hideCapabilities = [':candidate', 'http://tail-f.com/ns/netconf/transactions/1.0'];
  const [session] = await sessionOn(t, { hideCapabilities });
  assert.doesNotMatch(session.serverHello, /candidate|confirmed-commit|transactions/);
  for (const request of [requests.lock('candidate'), '<commit/>', requests.start('running')]) {
    assert.equal(verdictOf(await session.ask(request)), 'operation-not-supported');
  }
  await assert.rejects(openDevice({ hideCapabilities: ['candidat'] }), /did you mean candidate/);
});
