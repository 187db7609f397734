import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MemoryStore } from '../../../dist/storage/memory/memory-store.js';
import { openDevice, openSession, requests } from '../../support/direct-device.js';

const REPLAY = `<create-subscription xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0">
  <startTime>2000-01-01T00:00:00Z</startTime></create-subscription>`;

async function deviceFor(t, options) {
  const device = await openDevice(options);
  t.after(() => device.close());
  return device;
}

async function replayed(device) {
  const session = await openSession(device);
  await session.ask(REPLAY);
  const events = [];
  while (!events.at(-1)?.includes('replayComplete')) events.push(await session.next());
  return events;
}

test('a change is in the replay log by the write that commits it', async (t) => {
  const [store, afterCrash] = [new MemoryStore(), new MemoryStore()];
  const write = store.write.bind(store);
  store.write = async (writes) => {
    if (writes.some(({ space }) => space === 'running')) await afterCrash.write(writes);
    await write(writes);
  };
  const session = await openSession(await deviceFor(t, { store }));
  await session.ask(requests.edit('running', '<motd>x</motd>'));
  const [first] = await replayed(await deviceFor(t, { store: afterCrash }));
  assert.match(first, /netconf-config-change.*lab:motd/);
});

test('the time of the last event to leave the log is told, also after a restart', async (t) => {
  const options = { store: new MemoryStore(), limits: { netconf: { replayDepth: 2 } } };
  const isAged = async ({ ask }) => (await ask('<get/>')).includes('<replayLogAgedTime>');
  const device = await deviceFor(t, options);
  const session = await openSession(device);
  assert.equal(await isAged(session), false);
  for (const text of 'abc') await session.ask(requests.edit('running', `<motd>${text}</motd>`));
  assert.equal(await isAged(session), true);
  await device.close();
  const deeper = await deviceFor(t, { store: options.store });
  assert.equal(await isAged(await openSession(deeper)), true);
  assert.equal((await replayed(deeper)).filter((it) => it.includes('config-change')).length, 1);
});

test('a confirmed commit that ends with its session is cancelled in that name', async (t) => {
  const device = await deviceFor(t);
  const owner = await openSession(device);
  await owner.ask('<commit><confirmed/></commit>');
  await owner.ask('<close-session/>');
  const event = (await replayed(device)).find((it) => it.includes('>cancel<'));
  assert.match(event, new RegExp(`<username>admin</username><session-id>${owner.id}<`));
});

test('a session that ends while it subscribes leaves no subscription behind', async (t) => {
  const device = await deviceFor(t);
  const session = device.core.open({ user: 'admin', address: '' });
  const subscribing = session.subscribe({ filter: device.core.select.xpathTest('true()') });
  await session.close();
  await openSession(device);
  for await (const { notice } of await subscribing) assert.fail(notice.content.schema.name);
});
