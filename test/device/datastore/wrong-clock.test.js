import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MemoryStore } from '../../../dist/storage/memory/memory-store.js';
import { openDevice, openSession, requests, verdictOf } from '../../support/direct-device.js';

const DAY_MS = 24 * 60 * 60 * 1000;

for (const days of [40, -40, 4000]) {
  test(`an outcome stands when the clock is off by ${days} days, across a restart too`, async (t) => {
    const store = new MemoryStore();
    let device = await openDevice({ store });
    t.after(() => device.close());
    let session = await openSession(device);
    const edit = requests.edit('running', '<motd>new</motd>');
    for (const step of [
      requests.start('running'),
      edit,
      requests.prepare('a'),
      requests.end('commit'),
    ]) {
      assert.equal(verdictOf(await session.ask(step)), 'ok');
    }
    const stored = await store.get('outcomes', 'a');
    const assertStands = async () => {
      assert.equal(verdictOf(await session.ask(requests.resolve('abort', 'a'))), 'bad-state');
      assert.match(await session.ask('<get/>'), /<id>a<\/id><state>committed</);
      assert.equal(await store.get('outcomes', 'a'), stored);
    };

    t.mock.timers.enable({ apis: ['Date'], now: Date.now() + days * DAY_MS });
    await assertStands();
    await device.close();
    device = await openDevice({ store });
    session = await openSession(device);
    await assertStands();
  });
}
