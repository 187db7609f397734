import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect as connectTcp, createServer } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { before, describe, test } from 'node:test';
import { connect as connectTls } from 'node:tls';
import fc from 'fast-check';
import { connect } from '../../../dist/index.js';
import { eventually } from '../../support/eventually.js';
import { needs } from '../../support/needs.js';
import { note, noteNames, NOTES_MODELS } from '../../support/notes.js';
import { seeded } from '../../support/seeded.js';
import { startDevice } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { testAuthority } from '../../support/test-authority.js';

const BASE = 'xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"';
const HELLO = `<hello ${BASE}><capabilities><capability>urn:ietf:params:netconf:base:1.0</capability></capabilities></hello>]]>]]>`;
const SESSIONS = `<get><filter><netconf-state xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring"><sessions/></netconf-state></filter></get>`;

const closed = (socket) =>
  new Promise((done) =>
    socket
      .on('error', () => {})
      .resume()
      .on('close', done),
  );

describe('NETCONF over TLS', needs('openssl'), () => {
  let authority, identity, admin;
  before(() => {
    authority = testAuthority();
    identity = authority.issue('pe1', 'subjectAltName=IP:127.0.0.1');
    admin = authority.issue('admin');
  });

  async function start(t, { tls, ...settings } = {}) {
    const own = { port: 0, clientCa: authority.files.cert, ...identity.files, ...tls };
    const server = await startDevice(t, { ...NOTES_MODELS, ...settings, tls: own });
    const address = { host: '127.0.0.1', port: server.devices[0].tlsPort };
    const pem = ({ cert, key }) => ({ cert, key, ca: authority.cert });
    return {
      server,
      address,
      logIn: (who = admin, port = address.port) => connect({ ...address, port, tls: pem(who) }),
      socket: (who = admin, options) => connectTls({ ...address, ...pem(who), ...options }),
    };
  }

  test('certificates and keys may be indented or on one line, at both ends', async (t) => {
    const pasted = (pem) => `  ${pem.replaceAll('\n', ' ')}`;
    const texts = { cert: identity.cert, key: identity.key, clientCa: authority.cert };
    const saved = (name, pem) => join(temporaryFolder({ [name]: pasted(pem) }), name);
    const tls = Object.fromEntries(
      Object.entries(texts).map(([key, pem]) => [key, saved(key, pem)]),
    );
    const { logIn } = await start(t, { tls });
    const client = await logIn({ cert: pasted(admin.cert), key: pasted(admin.key) });
    assert.deepEqual(await noteNames(client), []);
  });

  test("the user is the certificate's, with that user's rights", async (t) => {
    const certToName = [{ mapType: 'san-rfc822-name' }, { mapType: 'common-name' }];
    const { logIn } = await start(t, { tls: { certToName } });
    const administrator = await logIn();
    await administrator.editConfig(note('over TLS'));
    const ann = await logIn(authority.issue('admin', 'subjectAltName=email:Ann@EXAMPLE.com'));
    assert.deepEqual(await noteNames(ann), ['over TLS']);
    await assert.rejects(ann.editConfig(note('hers')), { tag: 'access-denied' });
    const { text } = await administrator.rpc(SESSIONS);
    assert.match(text, /netconf-tls<\/transport><username>Ann@example.com</);
  });

  test('a client without a trusted certificate never sees a hello', async (t) => {
    const { server, socket, logIn } = await start(t);
    const impostor = testAuthority().issue('admin');
    for (const who of [{}, impostor]) {
      for (const maxVersion of ['TLSv1.2', 'TLSv1.3']) {
        const refused = socket(who, { maxVersion }).on('data', assert.fail);
        refused.write(HELLO);
        await closed(refused);
      }
    }
    await assert.rejects(logIn(impostor), /check that it trusts the client's certificate/);
    const causes = server.logged
      .filter((it) => it.message === 'login refused')
      .map((it) => it.cause);
    assert.match(causes.join(), /no certificate.*not trusted/);
  });

  test('a client that closes its half gets every reply, and a lost one frees its lock', async (t) => {
    const { socket, logIn } = await start(t);
    const request = (id, body) => `<rpc message-id="${id}" ${BASE}>${body}</rpc>]]>]]>`;
    const lock = request(1, '<lock><target><running/></target></lock>');
    const halfClosed = socket(admin, { allowHalfOpen: true });
    halfClosed.end(HELLO + lock + request(2, SESSIONS));
    assert.match(await text(halfClosed), /<ok\/>.*message-id="2"/s);

    const holder = await logIn();
    await eventually(() => holder.lock().then(() => true));
    holder.destroy();
    const next = await logIn();
    await eventually(() => next.lock().then(() => true));
  });

  test('no record holds more than 4,096 bytes', async (t) => {
    const { address, logIn } = await start(t);
    const sent = [];
    const relay = createServer((client) => {
      const device = connectTcp(address).on('data', (bytes) => sent.push(bytes));
      client
        .on('error', () => {})
        .pipe(device.on('error', () => {}))
        .pipe(client);
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    t.after(() => relay.close());
    const client = await logIn(admin, relay.address().port);
    await client.editConfig(note('long', `<text>${'x'.repeat(1e6)}</text>`));
    assert.ok((await client.getConfig()).text.length > 1e6);
    await client.close();

    const [bytes, lengths] = [Buffer.concat(sent), []];
    for (let at = 0; at + 5 <= bytes.length; at += 5 + lengths.at(-1)) {
      lengths.push(bytes.readUInt16BE(at + 3));
    }
    // TLS 1.3 adds the content's type and a tag of 16 bytes.
    assert.equal(Math.max(...lengths), 4096 + 17);
  });

  test("the handshake's last records come before the hello, where ncclient can bear them", async (t) => {
    const seen = [];
    const client = (await start(t)).socket(admin, { minVersion: 'TLSv1.3' });
    client.on('session', () => seen.push('ticket')).on('data', () => seen.push('data'));
    await closed(client.end(`${HELLO}<rpc message-id="1" ${BASE}><close-session/></rpc>]]>]]>`));
    assert.match(seen.join(' '), /^(ticket )*data( data)*$/);
  });

  test('the limits on logins, sessions and messages are those of SSH', async (t) => {
    const transport = { sessions: 2, loginsPerAddress: 2, messageBytes: 100_000 };
    const { server, address, logIn } = await start(t, { limits: { transport } });
    const [overSsh, overTls] = [await server.connect(), await logIn()];
    await assert.rejects(logIn(), { reason: 'closed' });
    await assert.rejects(overTls.editConfig(note('x'.repeat(200_000))), { tag: 'too-big' });
    await overTls.close();

    const silent = [1, 2, 3].map(() => connectTcp(address));
    await Promise.race(silent.map(closed));
    assert.match(JSON.stringify(server.logged), /limit of 2 sessions.*too many logins/);
    assert.deepEqual(await noteNames(overSsh), []);
    for (const socket of silent) socket.destroy();
    await eventually(() => logIn());
  });

  test('a connection that says nothing is closed', async (t) => {
    const { address } = await start(t, { limits: { transport: { loginSeconds: 1 } } });
    await closed(connectTcp(address));
  });

  test('garbage before, in and after the handshake harms nobody else', async (t) => {
    const { server, address, socket, logIn } = await start(t);
    const bystander = await logIn();
    const catcher = createServer();
    await once(catcher.listen(0, '127.0.0.1'), 'listening');
    socket(admin, { port: catcher.address().port }).on('error', () => {});
    const [caught] = await once(catcher, 'connection');
    const [clientHello] = await once(caught, 'data');
    caught.destroy();
    catcher.close();

    const spliced = (bytes, at, garbage) =>
      Buffer.concat([
        bytes.subarray(0, at % bytes.length),
        garbage,
        bytes.subarray((at % bytes.length) + garbage.length),
      ]);
    const property = fc.asyncProperty(
      fc.boolean(),
      fc.nat(),
      fc.uint8Array({ minLength: 1 }),
      async (isInside, at, garbage) => {
        const bytes = spliced(isInside ? Buffer.from(HELLO) : clientHello, at, garbage);
        await closed((isInside ? socket() : connectTcp(address)).end(bytes));
      },
    );
    await fc.assert(property, seeded(40));
    await bystander.editConfig(note('served'));
    assert.deepEqual(await noteNames(await logIn()), ['served']);
    assert.deepEqual(
      server.logged.filter(({ level }) => level === 'error'),
      [],
    );
  });

  test('a port that no client could log in to is refused at the start', async (t) => {
    await assert.rejects(
      start(t, { tls: { clientCa: undefined } }),
      /set tls.clientCa or tls.certToName/,
    );
  });
});
