import assert from 'node:assert/strict';
import { on, once } from 'node:events';
import { createServer } from 'node:net';
import { test } from 'node:test';
import { connect as connectTls } from 'node:tls';
import ssh2 from 'ssh2';
import { retryMs } from '../../../dist/protocols/transport/call-home.js';
import { eventually } from '../../support/eventually.js';
import { freePort } from '../../support/free-port.js';
import { needs } from '../../support/needs.js';
import { NOTES_MODELS } from '../../support/notes.js';
import { PASSWORD, startDevice } from '../../support/server.js';
import { testAuthority } from '../../support/test-authority.js';

const QUICKLY = { host: '127.0.0.1', retrySeconds: 0.01, maxRetrySeconds: 0.05 };

/** Gives the function that waits for the next call. */
async function awaitCalls(t, port) {
  const listener = createServer();
  const calls = on(listener, 'connection');
  await once(listener.listen(port, '127.0.0.1'), 'listening');
  t.after(() => listener.close());
  return async () => (await calls.next()).value[0].on('error', () => {});
}

async function helloOverSsh(sock, password = PASSWORD) {
  const client = new ssh2.Client().connect({ sock, username: 'admin', password });
  await once(client, 'ready');
  client.on('error', () => {});
  const channel = await new Promise((resolve) => client.subsys('netconf', (_, it) => resolve(it)));
  return String((await once(channel, 'data'))[0]);
}

test('the wait doubles up to its limit, less a little at random', () => {
  for (const [failures, seconds] of [
    [0, 1],
    [1, 1],
    [2, 2],
    [4, 8],
    [7, 60],
    [5000, 60],
  ]) {
    const wait = retryMs({ host: 'nms' }, failures);
    assert.ok(wait > 750 * seconds && wait <= 1000 * seconds, `${failures}: ${wait}`);
  }
});

test('a device calls until its client is there, asks for a login, and calls again', async (t) => {
  const port = await freePort();
  const server = await startDevice(t, { ...NOTES_MODELS, callHome: [{ ...QUICKLY, port }] });
  await eventually(() => server.logged.some(({ cause }) => /ECONNREFUSED/.test(cause)));
  const nextCall = await awaitCalls(t, port);
  const refused = await nextCall();
  await assert.rejects(helloOverSsh(refused, 'wrong'), /authentication/);
  refused.destroy();

  const first = await nextCall();
  assert.match(await helloOverSsh(first), /<hello/);
  await server.devices[0].restart();
  const second = await nextCall();
  assert.match(await helloOverSsh(second), /<hello/);
  const ended = new Promise((resolve) => second.once('close', resolve));
  await server.close();
  await ended;
  assert.equal(server.logged.filter(({ cause }) => /ECONNREFUSED/.test(cause)).length, 1);
});

test('each device calls its own clients, over TLS too', needs('openssl'), async (t) => {
  const [port, authority] = [await freePort(), testAuthority()];
  const nextCall = await awaitCalls(t, port);
  await startDevice(t, {
    ...NOTES_MODELS,
    tls: {
      clientCa: authority.files.cert,
      ...authority.issue('pe2', 'subjectAltName=DNS:pe2').files,
    },
    devices: [{ name: 'pe1' }, { name: 'pe2', callHome: [{ ...QUICKLY, port, transport: 'tls' }] }],
  });
  const answer = async ({ cert, key }) =>
    connectTls({ socket: await nextCall(), servername: 'pe2', ca: authority.cert, cert, key });

  const stranger = (await answer(testAuthority().issue('admin'))).on('data', assert.fail);
  await new Promise((resolve) => stranger.on('error', () => {}).on('close', resolve));
  for (const hangUp of ['end', 'destroy', 'destroy']) {
    const session = await answer(authority.issue('admin'));
    assert.match(String((await once(session, 'data'))[0]), /<hello/);
    session[hangUp]();
  }
});
