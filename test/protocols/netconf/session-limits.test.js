import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openDevice, openSession, requests, verdictOf } from '../../support/direct-device.js';
import { host } from '../../support/lab.js';

async function twoSessions(t, limits) {
  const device = await openDevice({ limits });
  t.after(() => device.close());
  return [await openSession(device), await openSession(device), device];
}

test('a client that never says hello is closed', async (t) => {
  const device = await openDevice({ limits: { netconf: { helloTimeoutMs: 1 } } });
  t.after(() => device.close());
  await (
    await openSession(device, { greeting: '' })
  ).closed;
  assert.equal(await device.close().then(() => device.statistics.inBadHellos), 1);
});

test('an idle open transaction ends with its session; a prepared one never', async (t) => {
  const [open, prepared] = await twoSessions(t, { netconf: { transactionIdleMs: 50 } });
  await prepared.ask(requests.start('running'));
  await prepared.ask(requests.prepare());
  await open.ask(requests.start('running'));
  await open.closed;
  assert.equal(verdictOf(await prepared.ask(requests.end('commit'))), 'ok');
});

test('open transactions are limited', async (t) => {
  const [first, second] = await twoSessions(t, { datastore: { maxOpenTransactions: 1 } });
  await first.ask(requests.start('running'));
  assert.equal(verdictOf(await second.ask(requests.start('running'))), 'resource-denied');
  await first.ask(requests.end('abort'));
  assert.equal(verdictOf(await second.ask(requests.start('running'))), 'ok');
});

test('errors per reply are limited', async (t) => {
  const [session] = await twoSessions(t, { netconf: { maxErrorsPerReply: 2 } });
  const dangling = ['a', 'b', 'c'].map((name) => host(name, '<uplink>nowhere</uplink>')).join('');
  assert.equal(
    (await session.ask(requests.edit('running', dangling))).match(/<rpc-error>/g).length,
    2,
  );
});

test('a subscriber that stops reading is closed, and holds up no commit', async (t) => {
  const [subscriber, writer] = await twoSessions(t, { netconf: { maxQueuedNotifications: 3 } });
  await subscriber.ask(
    '<create-subscription xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0"/>',
  );
  subscriber.stopReading();
  for (const name of 'abcdef') {
    assert.equal(verdictOf(await writer.ask(requests.edit('running', host(name)))), 'ok');
  }
  await subscriber.closed;
});

test('two sessions that kill each other do not wait for each other', async (t) => {
  const [first, second, device] = await twoSessions(t);
  const kill = ({ id }) => `<kill-session><session-id>${id}</session-id></kill-session>`;
  const replies = await Promise.all([first.ask(kill(second)), second.ask(kill(first))]);
  assert.ok(replies.map(verdictOf).includes('closed'));
  await device.close();
  assert.equal(device.statistics.sessions, 0);
});

for (const [greeting, reason] of [
  ['<hello/>', 'bad-hello'],
  ['', 'timeout'],
]) {
  test(`a session without a good hello ends with the reason ${reason} (RFC 6470)`, async (t) => {
    const limits = greeting ? {} : { netconf: { helloTimeoutMs: 200 } };
    const device = await openDevice({ limits });
    t.after(() => device.close());
    const watcher = await openSession(device);
    await watcher.ask(
      '<create-subscription xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0"/>',
    );
    const { id } = await openSession(device, { greeting });
    assert.match(
      await watcher.next(),
      new RegExp(`<netconf-session-end.*<session-id>${id}<.*reason>${reason}<`),
    );
  });
}
