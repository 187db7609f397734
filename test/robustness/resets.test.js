import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { test } from 'node:test';
import { eventually } from '../support/eventually.js';
import { assertServes, box, boxNames, IS_SOAK, serveShelf, shelf } from './support.js';

/** A relay to `server` that resets its connection in the middle of packet number `relay.cutAt`. */
async function startRelay(t, server) {
  const relay = { cutAt: Infinity, packets: 0 };
  const listener = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ host: server.host, port: server.port, noDelay: true });
    relay.packets = 0;
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      from.on('error', () => {}).on('close', () => to.destroy());
      from.on('data', (bytes) => {
        if (upstream.destroyed) return;
        if (relay.packets++ !== relay.cutAt) to.write(bytes);
        else to.write(bytes.subarray(0, bytes.length / 2), () => upstream.resetAndDestroy());
      });
    }
  });
  await once(listener.listen(0, server.host), 'listening');
  t.after(() => listener.close());
  return Object.assign(relay, { port: listener.address().port });
}

/** Takes all that a session can hold. `reached` is told once the commit is sent, and answered. */
async function converse(client, name, reached) {
  await client.subscribe();
  await client.lock();
  await client.startTransaction();
  await client.editConfig(shelf(box(`${name}/1`)));
  await client.editConfig(shelf(box(`${name}/2`)));
  await client.prepareTransaction();
  reached('sent');
  await client.commitTransaction();
  reached('answered');
  await client.lock('candidate');
  await client.editConfig(shelf(box(`${name}/unconfirmed`)), { target: 'candidate' });
  await client.commit({ confirmed: true });
  await client.getConfig();
}

test('a reset at any packet of a session frees all that it held, and leaves no half', async (t) => {
  const server = await serveShelf(t, { limits: { transport: { sessions: 4, logins: 3 } } });
  const [relay, observer] = [await startRelay(t, server), await server.connect()];
  const stages = new Set();
  for (let round = 0, isWhole = false; !isWhole || (IS_SOAK && round < 500); round++) {
    relay.cutAt = IS_SOAK ? round % 100 : round;
    let stage = 'before';
    try {
      const client = await server.connect({ port: relay.port });
      await converse(client, round, (now) => (stage = now)).finally(() => client.destroy());
      isWhole = true;
    } catch (error) {
      assert.equal(error.name, 'ConnectionError', error.stack);
    }
    stages.add(stage);
    await eventually(async () => {
      const { text } = await observer.get({ filter: '<netconf-state><sessions/></netconf-state>' });
      return text.match(/<session>/g).length === 1;
    });
    for (const target of ['running', 'candidate']) {
      await eventually(() => observer.lock(target));
      await observer.unlock(target);
    }
    const left = (await boxNames(observer)).filter((name) => name.startsWith(`${round}/`));
    const isCommitted = stage === 'answered' || (stage === 'sent' && left.length > 0);
    assert.deepEqual(left, isCommitted ? [`${round}/1`, `${round}/2`] : [], `${round}: ${stage}`);
  }
  assert.equal(stages.size, 3);
  await assertServes(server);
});
