import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createConnection } from 'node:net';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { SharedLimits } from '../../../dist/protocols/transport/shared-limits.js';
import { eventually } from '../../support/eventually.js';
import { echo, sshServer } from '../../support/ssh-server.js';
import { ask, closing, logIn, openChannel, subsystem } from './ssh-client.js';

const MIB = 1024 * 1024;

/** The value of `measure` once it has stopped growing. */
async function plateau(measure) {
  for (let last; ; await sleep(200)) {
    const now = measure();
    if (now > 0 && now === last) return now;
    last = now;
  }
}

test('nothing but the netconf subsystem is offered', async (t) => {
  const peers = [];
  const onSession = (channel, peer) => (peers.push(peer), echo(channel));
  const client = await logIn(await sshServer(t, { onSession }));
  const call = (method, ...values) => promisify(client[method]).call(client, ...values);
  await assert.rejects(call('shell'));
  await assert.rejects(call('exec', 'true'));
  await assert.rejects(subsystem(client, 'sftp'));
  await assert.rejects(call('forwardIn', '127.0.0.1', 0));
  assert.equal(await ask(await subsystem(client), '<a/>'), '<a/>');
  assert.deepEqual(peers, [{ user: 'alice', address: '127.0.0.1' }]);
});

test('a client that closes its input still gets every reply, past the window', async (t) => {
  const channel = await openChannel(await sshServer(t));
  const requests = Array.from({ length: 60 }, (_, n) => `${n}${'x'.repeat(100_000)}]]>]]>`).join(
    '',
  );
  channel.end(requests);
  assert.ok((await text(channel)) === requests);
});

test('a reply is produced no faster than it is read, and stops when the reader leaves', async (t) => {
  let [produced, sent] = [0, undefined];
  function* endless() {
    for (; ; produced += 65536) yield 'x'.repeat(65536);
  }
  const client = await logIn(
    await sshServer(t, { onSession: (it) => (sent = it.send(endless())) }),
  );
  await subsystem(client);
  assert.ok((await plateau(() => produced)) < 8 * MIB);
  client.destroy();
  assert.equal(await sent, undefined);
});

test('input is taken no faster than it is asked for', async (t) => {
  const channel = await openChannel(await sshServer(t, { onSession: () => {} }));
  let taken = 0;
  const pump = () => channel.write(Buffer.alloc(65536, 'x'), () => ((taken += 65536), pump()));
  pump();
  assert.ok((await plateau(() => taken)) < 8 * MIB);
});

test('a message past the limit is refused, and others are still served', async (t) => {
  const server = await sshServer(t, { limits: { messageBytes: 1000 } });
  const [greedy, modest] = [await openChannel(server), await openChannel(server)];
  assert.equal(await ask(greedy, 'x'.repeat(5 * MIB)), 'too-big');
  await closing(greedy);
  assert.equal(await ask(modest, 'small'), 'small');
});

test('a channel that the server has closed gives no answer, and is seen to be closed', async (t) => {
  const channel = await openChannel(await sshServer(t, { onSession: (it) => void it.close() }));
  const closed = closing(channel);
  await assert.rejects(ask(channel, 'anyone?'), /the channel ended/);
  await closed;
  const isSeen = await Promise.race([closing(channel).then(() => true), sleep(0, false)]);
  assert.equal(isSeen, true);
});

test('devices share one receive budget, which small messages never wait for', async (t) => {
  const limits = new SharedLimits({ receivingBytes: MIB });
  const [one, two] = [await sshServer(t, { limits }), await sshServer(t, { limits })];
  const large = 'x'.repeat(MIB);
  const hog = await logIn(one);
  (await subsystem(hog)).write(large);
  const probe = async () => ask(await openChannel(two), large);
  await eventually(() => !limits.receiving.take(65537) || void limits.receiving.giveBack(65537));
  assert.equal(await probe(), 'busy');
  assert.equal(await ask(await openChannel(two), 'small'), 'small');
  hog.destroy();
  await eventually(async () => (await probe()) === large);
});

test('sessions are limited across connections and channels, and places come back', async (t) => {
  const server = await sshServer(t, { limits: { sessions: 2 } });
  const client = await logIn(server);
  const [first, second] = [await subsystem(client), await subsystem(client)];
  await assert.rejects(subsystem(client));
  await assert.rejects(logIn(server), /closed/);
  await closing(first.end());
  await eventually(() => logIn(server));
  assert.equal(await ask(second, 'still here'), 'still here');
  await assert.rejects(logIn(server), /closed/);
  client.destroy();
  await eventually(() => logIn(server));
});

test('a reset at any stage closes that connection alone', async (t) => {
  const closed = [];
  const onSession = (channel) => (closed.push(channel.closed), echo(channel));
  const server = await sshServer(t, { onSession });
  for (let reads = 1; reads <= 12; reads++) {
    const sock = createConnection(server);
    await once(sock, 'connect');
    let seen = 0;
    const session = logIn(server, { sock }).then(subsystem);
    session.then((channel) => channel.resume().write('x]]>]]>'.repeat(1e5))).catch(() => {});
    sock.on('data', () => ++seen === reads && setImmediate(() => sock.resetAndDestroy()));
    await new Promise((resolve) => sock.on('close', resolve));
  }
  assert.ok(closed.length > 0);
  await Promise.all(closed);
  await closing(createConnection(server).end('GET / HTTP/1.1\r\n\r\n'));
  assert.equal(await ask(await openChannel(server), 'alive'), 'alive');
});

test('a message that fails before its first write leaves the channel usable', async (t) => {
  function* failing(pieces) {
    for (let n = 0; n < pieces; n++) yield 'x'.repeat(65536);
    throw new Error('no more');
  }
  async function onSession(channel) {
    await channel.receive();
    await channel.send(failing(1)).catch(({ message }) => channel.send(message));
    await channel.receive();
    await channel.send(failing(3)).catch(() => {});
  }
  const channel = await openChannel(await sshServer(t, { onSession }));
  assert.equal(await ask(channel, 'a'), 'no more');
  channel.write('b]]>]]>');
  assert.doesNotMatch(await text(channel), /\]\]>/);
});

test('a client that takes only empty packets is closed, and holds up nobody', async (t) => {
  const server = await sshServer(t, { onSession: (channel) => void channel.send('hello') });
  const client = await logIn(server);
  const { session } = client._protocol;
  client._protocol.session = function (id, window) {
    session.call(this, id, window, 0);
  };
  const closed = new Promise((resolve) => client.on('close', resolve));
  client.subsys('netconf', () => {});
  await closed;
  assert.equal(await ask(await openChannel(server), ''), 'hello');
});

test('channels that ran a subsystem may come and go, and others cannot pile up', async (t) => {
  const client = await logIn(await sshServer(t));
  for (let count = 0; count < 70; count++) {
    const channel = await subsystem(client);
    await once(channel.end().resume(), 'close');
  }
  for (let count = 0; count < 64; count++) {
    await assert.rejects(subsystem(client, 'sftp'), /Unable to start subsystem/);
  }
  await assert.rejects(subsystem(client), /Channel open failure/);
});

test('a request on a running channel gets its answer, as a keepalive needs', async (t) => {
  const client = await logIn(await sshServer(t));
  const channel = await subsystem(client);
  const failed = new Promise((resolve) => channel._callbacks.push(resolve));
  client._protocol.env(channel.outgoing.id, 'NAME', 'value', true);
  assert.equal(await failed, true);
  assert.equal(await ask(channel, 'still here'), 'still here');
});
