import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { openDevice, openSession, requests, verdictOf } from '../../support/direct-device.js';
import { startFleet } from '../../network/coordinator/fleet.js';
import { route } from '../../network/coordinator/lab.js';

async function setUp(t, writeWaitMs, count) {
  const device = await openDevice({ limits: { datastore: { writeWaitMs } } });
  t.after(() => device.close());
  return Promise.all(Array.from({ length: count }, () => openSession(device)));
}

/** Sends a request, and lets it reach the queue before the next one is sent. */
async function enqueue(session, request) {
  const verdict = session.ask(request).then(verdictOf);
  for (let turn = 0; turn < 20; turn++) await setImmediate();
  return { verdict };
}

test('a lock is served in its turn: after earlier transactions, and before later ones', async (t) => {
  const [first, earlier, locker, later] = await setUp(t, 60_000, 4);
  for (const session of [first, earlier, later]) await session.ask(requests.start('running'));
  await first.ask(requests.prepare());
  const before = await enqueue(earlier, requests.prepare());
  const lock = await enqueue(locker, requests.lock('running'));
  const after = await enqueue(later, requests.prepare());
  await first.ask(requests.end('commit'));
  assert.equal(await before.verdict, 'ok');
  await earlier.ask(requests.end('commit'));
  assert.deepEqual([await lock.verdict, await after.verdict], ['ok', 'in-use']);
});

test('a session does not wait for its own prepared transaction', async (t) => {
  const [session] = await setUp(t, 3_600_000, 1);
  await session.ask(requests.start('running'));
  await session.ask(requests.prepare());
  assert.equal(verdictOf(await session.ask(requests.lock('running'))), 'lock-denied');
});

test('the time limit does not start again for each transaction ahead', async (t) => {
  const [writer, ...holders] = await setUp(t, 300, 5);
  const prepares = [];
  for (const holder of holders) {
    await holder.ask(requests.start('running'));
    prepares.push(await enqueue(holder, requests.prepare()));
  }
  const write = await enqueue(writer, requests.edit('running', '<motd>late</motd>'));
  // Each holds the datastore for less than the limit, and together they hold it for more.
  for (const [index, holder] of holders.entries()) {
    if ((await prepares[index].verdict) === 'ok') await setTimeout(200);
    await holder.ask(requests.end('abort'));
  }
  assert.equal(await write.verdict, 'in-use');
});

test('commits that wait for the candidate and then for running have one limit', async (t) => {
  const [holder, ...committers] = await setUp(t, 200, 21);
  await holder.ask(requests.start('running'));
  await holder.ask(requests.prepare());
  const commits = committers.map((session) => session.ask('<commit/>').then(verdictOf));
  // With a limit each, the last would still be waiting, and would succeed after the abort.
  await commits[0];
  await setTimeout(1000);
  await holder.ask(requests.end('abort'));
  assert.deepEqual(new Set(await Promise.all(commits)), new Set(['in-use']));
});

test('time behind a plain write does not count', async (t) => {
  let finish;
  const slow = { name: 'slow', prepare: () => finish ?? new Promise((done) => (finish = done)) };
  const device = await openDevice({ plugins: [slow], limits: { datastore: { writeWaitMs: 0 } } });
  t.after(() => device.close());
  const [writer, locker] = [await openSession(device), await openSession(device)];
  const write = await enqueue(writer, requests.edit('running', '<motd>slow</motd>'));
  const lock = await enqueue(locker, requests.lock('running'));
  await setTimeout(20);
  finish();
  assert.deepEqual([await write.verdict, await lock.verdict], ['ok', 'ok']);
});

test('apply commits while four sessions run two-phase transactions', async (t) => {
  const fleet = await startFleet(t, ['named']);
  let [isBusy, commits] = [true, 0];
  const load = [0, 1, 2, 3].map(async (index) => {
    const client = await fleet.devices[0].connect();
    for (let round = 0; isBusy; round++) {
      try {
        await client.transaction(async () => {
          await client.editConfig(route(`load${index}`, `<metric>${round % 200}</metric>`));
        });
        commits++;
      } catch (error) {
        if (error.tag !== 'in-use') throw error;
      }
    }
    await client.close();
  });
  try {
    for (const name of ['a', 'b', 'c', 'd', 'e']) {
      for (const seen = commits; commits < seen + 4;) await Promise.race([setTimeout(5), ...load]);
      const plan = fleet.plan([route(name)], { lockWaitSeconds: 0 });
      assert.equal((await fleet.apply(plan)).status, 'committed');
    }
  } finally {
    isBusy = false;
    await Promise.all(load);
  }
});
