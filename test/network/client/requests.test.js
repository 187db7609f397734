import assert from 'node:assert/strict';
import { test } from 'node:test';
import { connect } from '../../../dist/network/client/connect.js';
import { ConnectionError, RpcError } from '../../../dist/network/client/errors.js';
import { freePort } from '../../support/free-port.js';
import { ALICE, sshServer } from '../../support/ssh-server.js';
import { BASE, reply, scriptedClient, scriptedServer } from './scripted-server.js';

const notification = (name) =>
  `<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0"><eventTime>2026-01-01T00:00:00Z</eventTime><${name}/></notification>`;

async function mirror(channel) {
  for (let request; (request = await channel.request());) {
    await channel.send(reply(request[0], `<ok/><data>${request[1]}</data>`));
  }
}

test('either framing is used, as the hellos agree', async (t) => {
  for (const versions of [['1.0'], ['1.1'], ['1.0', '1.1']]) {
    const client = await connect(await scriptedServer(t, mirror, { versions }));
    assert.equal((await client.rpc('<a>ñ€😀</a>')).data[0].text, 'ñ€😀');
    assert.deepEqual([client.sessionId, client.capability('urn:x').get('b')], [7, '2']);
    assert.equal(client.capability('urn:'), undefined);
  }
  const modern = await scriptedServer(t, mirror, { versions: ['1.1'] });
  await assert.rejects(connect({ ...modern, framing: 'end-of-message' }), { reason: 'protocol' });
});

test('requests are pipelined, and each gets its own reply', async (t) => {
  const client = await scriptedClient(t, async (channel) => {
    const requests = [await channel.request(), await channel.request(), await channel.request()];
    for (const [id, operation] of requests)
      await channel.send(reply(id, `<data>${operation}</data>`));
  });
  const replies = await Promise.all(['<a/>', '<b/>', ['<c', '/>']].map((it) => client.rpc(it)));
  assert.deepEqual(
    replies.map(({ data }) => data[0].name),
    ['a', 'b', 'c'],
  );
});

test("a <config> is wrapped once, and a model's own config element is data", async (t) => {
  const client = await scriptedClient(t, mirror);
  const sent = async (xml) =>
    /<\/target>(.*)<\/edit-config>/s.exec((await client.editConfig(xml)).text)[1];
  assert.equal(await sent('<?xml version="1.0"?>\n<!-- c --><a/>'), '<config><a/></config>');
  for (const wrapped of ['<config><a/></config>', `<n:config xmlns:n='${BASE}'><a/></n:config>`]) {
    assert.equal(await sent(wrapped), wrapped);
  }
  assert.equal(await sent('<config xmlns="urn:m"/>'), '<config><config xmlns="urn:m"/></config>');
});

test('errors are typed data, and warnings and look-alikes are not errors', async (t) => {
  const error = (severity) =>
    `<n:rpc-error><n:error-type>protocol</n:error-type><n:error-tag>lock-denied</n:error-tag><n:error-severity>${severity}</n:error-severity><n:error-message>no&#155;</n:error-message><n:error-info><n:session-id>4</n:session-id></n:error-info></n:rpc-error>`;
  const client = await scriptedClient(t, async (channel) => {
    for (const content of [error('error'), error('warning'), '<n:data><rpc-error/></n:data>']) {
      const [id] = await channel.request();
      await channel.send(
        `<!-- --><n:rpc-reply message-id='${id}' xmlns:n="${BASE}">${content}</n:rpc-reply>`,
      );
    }
  });
  const refusal = await client.lock().catch((thrown) => thrown);
  assert.ok(refusal instanceof RpcError);
  assert.equal(refusal.message, 'lock-denied: no\\u009b');
  assert.deepEqual(refusal.errors[0].info, [{ name: 'session-id', value: '4' }]);
  assert.equal((await client.lock()).errors[0].severity, 'warning');
  assert.deepEqual((await client.get()).errors, []);
});

test("an error inside a vendor's own element is still a refusal", async (t) => {
  const error = '<rpc-error><error-tag>operation-failed</error-tag></rpc-error>';
  const client = await scriptedClient(t, async (channel) => {
    for (const content of [
      `<commit-results><re>${error}</re></commit-results>`,
      `<log xmlns="urn:x">${error}</log>`,
    ]) {
      await channel.send(reply((await channel.request())[0], content));
    }
  });
  await assert.rejects(client.commit(), { name: 'RpcError', tag: 'operation-failed' });
  assert.deepEqual((await client.rpc('<get-log/>')).errors, []);
});

test('an error before or after long data is a refusal, and one inside it is not', async (t) => {
  const error = '<rpc-error><error-tag>too-big</error-tag></rpc-error>';
  const rows = '<row/>'.repeat(1000);
  const data = `<data>${rows}</data>`;
  const refusals = [error + data, data + error, `<database>${error}</database>${data}`];
  const client = await scriptedClient(t, async (channel) => {
    for (const content of [...refusals, `<data>${rows}${error}${rows}</data>`]) {
      await channel.send(reply((await channel.request())[0], content));
    }
  });
  for (const content of refusals) {
    await assert.rejects(client.get(), { tag: 'too-big' }, content.slice(0, 30));
  }
  assert.deepEqual((await client.get()).errors, []);
});

test('a session that the server closes during a large request comes to its end', async (t) => {
  const server = await scriptedServer(t, (channel) => channel.close(), {
    limits: { loginSeconds: 3600 },
  });
  const client = await connect(server);
  await assert.rejects(client.rpc('x'.repeat(20e6)), { reason: 'closed' });
  await client.closed;
});

test('a reply is not parsed unless asked', async (t) => {
  const client = await scriptedClient(t, async (channel) => {
    await channel.send(reply((await channel.request())[0], '<unclosed>'));
  });
  const answer = await client.get();
  assert.match(answer.text, /<unclosed>/);
  assert.throws(() => answer.data, ConnectionError);
});

test('a time-out or a signal ends one wait, and its late reply goes to nobody else', async (t) => {
  const client = await scriptedClient(t, async (channel) => {
    const requests = [await channel.request(), await channel.request(), await channel.request()];
    for (const [id, operation] of requests)
      await channel.send(reply(id, `<data>${operation}</data>`));
  });
  await assert.rejects(client.rpc('<a/>', { timeoutMs: 10 }), { reason: 'timeout' });
  await assert.rejects(client.rpc('<b/>', { signal: AbortSignal.timeout(10) }), {
    name: 'TimeoutError',
  });
  await assert.rejects(client.rpc('<unsent/>', { signal: AbortSignal.abort() }), {
    name: 'AbortError',
  });
  assert.equal((await client.rpc('<c/>')).data[0].name, 'c');
});

test('a session that ends or goes wrong fails every request', async (t) => {
  const endings = [
    ['closed', (channel) => channel.destroy()],
    ['closed', (channel) => channel.close()],
    ['protocol', (channel) => channel.send(reply(99))],
    ['protocol', (channel) => channel.send('nonsense')],
  ];
  for (const [reason, end] of endings) {
    const client = await scriptedClient(t, (channel) => channel.request().then(() => end(channel)));
    await Promise.all([client.get(), client.get()].map((it) => assert.rejects(it, { reason })));
    await client.closed;
    await assert.rejects(client.get(), { reason });
  }
});

test('connecting fails with its reason', async (t) => {
  const silent = await sshServer(t, { onSession: () => {} });
  await assert.rejects(connect({ ...silent, connectTimeoutMs: 50 }), { reason: 'timeout' });
  await assert.rejects(connect({ ...silent, signal: AbortSignal.timeout(50) }), {
    name: 'TimeoutError',
  });
  await assert.rejects(connect({ ...silent, password: 'wrong' }), { reason: 'login' });
  const nobody = { ...ALICE, host: '127.0.0.1', port: await freePort() };
  await assert.rejects(connect(nobody), { reason: 'unreachable' });
});

test('notifications come in order, between replies, however many are waiting', async (t) => {
  const client = await scriptedClient(t, async (channel) => {
    await channel.send(reply((await channel.request())[0]));
    for (let n = 0; n < 1500; n++) await channel.send(notification(`e${n}`));
    await channel.send(reply((await channel.request())[0]));
    await channel.send(notification('notificationComplete'));
  });
  const names = [];
  for await (const { event, eventTime } of await client.subscribe()) {
    assert.equal(eventTime, '2026-01-01T00:00:00Z');
    if (names.push(event.name) === 1) await client.get();
  }
  assert.deepEqual(
    names,
    Array.from({ length: 1500 }, (_, n) => `e${n}`),
  );
});

test('a subscription ends quietly with close, and loudly with the connection', async (t) => {
  const quiet = await scriptedClient(t, mirror);
  const next = (await quiet.subscribe()).next();
  await quiet.close();
  assert.equal((await next).done, true);
  const lost = await scriptedClient(t, async (channel) => {
    await channel.send(reply((await channel.request())[0]));
    await channel.close();
  });
  await assert.rejects((await lost.subscribe()).next(), { reason: 'closed' });
});

test('a callback transaction commits, or aborts when its callback throws', async (t) => {
  const seen = [];
  const client = await scriptedClient(t, async (channel) => {
    for (let request; (request = await channel.request()); await channel.send(reply(request[0]))) {
      seen.push(/\w+/.exec(request[1])[0]);
    }
  });
  await client.transaction(() => client.editConfig('<a/>'));
  await assert.rejects(
    client.transaction(() => Promise.reject(new Error('no'))),
    /no/,
  );
  assert.deepEqual(seen, ['start', 'edit', 'prepare', 'commit', 'start', 'abort']);
});
