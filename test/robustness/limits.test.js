import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { test } from 'node:test';
import { eventually } from '../support/eventually.js';
import { ask, closing, logIn } from '../protocols/transport/ssh-client.js';
import {
  assertServes,
  box,
  boxes,
  edit,
  hello,
  MIB,
  rawSession,
  rpc,
  serveShelf,
  shelf,
  times,
  verdictOf,
} from './support.js';

const heapMiB = 128;
const get = (filter) => `<get><filter>${filter}</filter></get>`;
const xpath = (select) => `<get><filter type="xpath" select="${select}"/></get>`;
const subscribe = (content = '') =>
  `<create-subscription xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0">${content}</create-subscription>`;
const tagIn = (reply) => /<error-tag>(.*?)</.exec(reply)?.[1] ?? 'ok';

test('past a default limit a request is refused, and its session goes on', async (t) => {
  const server = await serveShelf(t, { heapMiB });
  const { channel } = await rawSession(server);
  const cases = [
    [get('<a>'.repeat(1e6)), /nest more than 256/],
    [get(`<a${times(1e5, (n) => ` a${n}=""`)}/>`), /256 attributes/],
    [get(`<a${times(1e5, (n) => ` xmlns:a${n}="u"`)}/>`), /1024 namespace/],
    [get(`<a b="${'x'.repeat(5 * MIB)}"/>`), /4194304/],
    [xpath(`/a${'|/a'.repeat(MIB / 2)}`), /1048576/],
    [subscribe(`<filter>${'<a/>'.repeat(MIB / 2)}</filter>`), /1048576/],
  ];
  for (const [operation, message] of cases) {
    const reply = await ask(channel, rpc(operation));
    assert.equal(tagIn(reply), 'too-big', reply);
    assert.match(reply, message);
  }
  const laughs = '<!DOCTYPE rpc [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]>';
  assert.match(
    await ask(channel, laughs + rpc(get('&b;'))),
    /document type declaration is not allowed/,
  );
  assert.equal(tagIn(await ask(channel, rpc(get(shelf())))), 'ok');
  await assertServes(server);
});

test('a message past the default size is refused from its chunk header', async (t) => {
  const server = await serveShelf(t, { heapMiB });
  const { channel } = await rawSession(server, hello('1.1'));
  let reply = '';
  channel.on('data', (bytes) => (reply += bytes)).write(`\n#${128 * MIB + 1}\n`);
  await closing(channel);
  assert.equal(tagIn(reply), 'too-big');
  await assertServes(server);
});

test('the limits on work and errors are those of the settings file', async (t) => {
  const limits = {
    xml: { maxDepth: 8 },
    xpath: { xpathSteps: 10_000, xpathLength: 50 },
    validation: { errors: 2 },
    yang: { maxPatternWork: 1000 },
    netconf: { maxErrorsPerReply: 3, maxSubscriptionBytes: 500, maxEditsPerEvent: 2 },
    datastore: { maxOpenTransactions: 1 },
  };
  const server = await serveShelf(t, { heapMiB, limits });
  const [first, second] = [await server.connect(), await server.connect()];
  const events = await second.subscribe({ filter: '<netconf-config-change xmlns=""/>' });
  for (const [count, listed] of [
    [1, 1],
    [200, 0],
  ]) {
    await first.editConfig(boxes(count));
    assert.equal((await events.next()).value.text.split('<edit>').length - 1, listed);
  }
  assert.equal(await verdictOf(first.subscribe({ filter: boxes(20) })), 'too-big');
  assert.equal(await verdictOf(first.rpc(xpath('/shelf'.repeat(9)))), 'too-big');
  assert.equal(await verdictOf(first.rpc(get('<a>'.repeat(6) + '</a>'.repeat(6)))), 'too-big');
  assert.equal(
    await verdictOf(first.rpc(xpath('//*[count(following::*) = 1]'))),
    'resource-denied',
  );
  assert.equal(
    await verdictOf(first.editConfig(shelf(`<code>${times(2000, (n) => n.toString(2))}</code>`))),
    'too-big',
  );
  const mistakes = shelf(times(50, (n) => box(n, '<weight>heavy</weight>')));
  await assert.rejects(
    first.editConfig(mistakes, { errorOption: 'continue-on-error' }),
    ({ errors }) => errors.length === 3,
  );
  const tooHeavy = shelf(times(50, (n) => box(n, '<weight>1001</weight>')));
  await assert.rejects(first.editConfig(tooHeavy), ({ errors }) => errors.length === 2);
  await first.startTransaction();
  assert.equal(await verdictOf(second.startTransaction()), 'resource-denied');
  await assertServes(server);
});

test('an error repeats only the start of a huge name or key', async (t) => {
  const { channel } = await rawSession(await serveShelf(t, { heapMiB }));
  const huge = 'k'.repeat(MIB);
  for (const operation of [`<${huge}/>`, edit(shelf(box(huge, '<weight>heavy</weight>')))]) {
    const reply = await ask(channel, rpc(operation));
    assert.notEqual(tagIn(reply), 'ok');
    assert.ok(reply.length < 10_000, `${reply.length} characters`);
  }
});

test('clients that stall at any step lose their place to others', async (t) => {
  const limits = {
    transport: { receivingBytes: MIB, stallSeconds: 3 },
    netconf: { transactionIdleMs: 500, maxHelloBytes: 2000 },
  };
  const server = await serveShelf(t, { heapMiB, limits });
  const [prepared, idle] = [await server.connect(), await server.connect()];
  await Promise.all([
    prepared.startTransaction('startup'),
    prepared.prepareTransaction(),
    idle.startTransaction(),
  ]);
  const longHello = await rawSession(server, hello('1.0', ' '.repeat(2000)));
  const halfSent = await rawSession(server);
  halfSent.channel.write(' <'.padEnd(MIB, 'a'));
  await Promise.all([idle.closed, closing(longHello.channel), closing(halfSent.channel)]);
  await prepared.commitTransaction();
  await prepared.editConfig(shelf(`<label>${'x'.repeat(MIB / 2)}</label>`));

  const deaf = await rawSession(server);
  deaf.channel.write(`${rpc('<lock><target><running/></target></lock>')}]]>]]>`);
  deaf.channel.write(`${rpc(get(shelf()))}]]>]]>`.repeat(100));
  await new Promise((resolve) => deaf.connection.on('close', resolve));
  await eventually(() => assertServes(server).then(() => true));
});

test('a connection that never logs in is closed', async (t) => {
  const server = await serveShelf(t, { limits: { transport: { loginSeconds: 1 } } });
  const socket = connect(server.port, server.host);
  const banner = once(socket, 'data');
  await closing(socket);
  assert.match(String(await banner), /^SSH-2\.0-/);
});

test('what is being received is limited across sessions, but small requests pass', async (t) => {
  const server = await serveShelf(t, { heapMiB, limits: { transport: { receivingBytes: MIB } } });
  const large = async () => {
    const { channel } = await rawSession(server);
    return tagIn(await ask(channel, rpc(get(shelf(' '.repeat(MIB / 2))))));
  };
  assert.equal(await large(), 'ok');
  const { channel, connection } = await rawSession(server);
  await new Promise((resolve) => channel.write('<'.padEnd(MIB, 'a'), resolve));
  await assertServes(server);
  assert.equal(await large(), 'resource-denied');
  connection.destroy();
  await eventually(async () => (await large()) === 'ok');
});

test('sessions and failed logins are limited, and those inside are still served', async (t) => {
  const limits = { transport: { sessions: 2, failedLogins: 2, failedLoginSeconds: 3600 } };
  const server = await serveShelf(t, { heapMiB, limits });
  const [first, second] = [await server.connect(), await server.connect()];
  await assert.rejects(logIn(server), /closed/);
  await second.close();
  await eventually(() => assertServes(server).then(() => true));
  for (const password of ['one', 'two']) {
    await assert.rejects(logIn({ ...server, password }), /refused/);
  }
  await assert.rejects(logIn(server), /closed/);
  await server.logs(/too many wrong passwords/);
  await first.editConfig(boxes(1));
});

test('a subscriber that stops reading is closed, and holds up no commit', async (t) => {
  const server = await serveShelf(t, {
    heapMiB,
    limits: { netconf: { maxQueuedNotifications: 5 } },
  });
  await ask((await rawSession(server)).channel, rpc(subscribe()));
  const writer = await server.connect();
  for (let round = 0; !server.output.stderr.includes('5 notifications are unread'); round++) {
    assert.ok(round < 500, 'the subscriber is still there');
    await writer.editConfig(boxes(50, `${round}-`.padEnd(4000, 'k')));
  }
  await assertServes(server);
});
