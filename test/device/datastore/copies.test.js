import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openDevice, openSession, requests, verdictOf } from '../../support/direct-device.js';

const copy = (source, target) =>
  `<copy-config><target><${target}/></target><source><${source}/></source></copy-config>`;

async function sessions(t, count) {
  const device = await openDevice({ limits: { datastore: { writeWaitMs: 60_000 } } });
  t.after(() => device.close());
  return Promise.all(Array.from({ length: count }, () => openSession(device)));
}

test('a copy that has waited for its turn takes the source as it is by then', async (t) => {
  const [holder, saver, writer] = await sessions(t, 3);
  await holder.ask(requests.start('startup'));
  await holder.ask(requests.prepare());
  const saved = saver.ask(copy('running', 'startup'));
  for (const text of ['early', 'late']) {
    await writer.ask(requests.edit('running', `<motd>${text}</motd>`));
  }
  await holder.ask(requests.end('abort'));
  assert.equal(verdictOf(await saved), 'ok');
  assert.match(await writer.ask(requests.read('startup')), /late/);
});

test('a candidate that has been copied to running is clean', async (t) => {
  const [{ ask }] = await sessions(t, 1);
  await ask(requests.edit('candidate', '<motd operation="create">x</motd>'));
  await ask(copy('candidate', 'running'));
  for (const request of [requests.lock('candidate'), '<commit/>']) {
    assert.equal(verdictOf(await ask(request)), 'ok');
  }
  assert.match(await ask(requests.read('running')), /<motd>x/);
});
