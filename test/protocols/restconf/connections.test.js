// Certificates, logins and limits.
import assert from 'node:assert/strict';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect as connectTcp } from 'node:net';
import { join } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { test } from 'node:test';
import { connect as connectTls } from 'node:tls';
import fc from 'fast-check';
import { needs } from '../../support/needs.js';
import { JSON_DATA, restconf } from '../../support/restconf.js';
import { seeded } from '../../support/seeded.js';
import { PASSWORD } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { testAuthority } from '../../support/test-authority.js';
import { answers, ITEM, openShop, SHOP } from './shop.js';

const LOGIN = `Authorization: Basic ${btoa(`admin:${PASSWORD}`)}`;
const closed = (socket) =>
  new Promise((resolve) =>
    socket
      .on('error', () => {})
      .on('close', resolve)
      .resume(),
  );

async function rawSocket({ restconfPort: port, tlsCertificate: ca }) {
  const socket = connectTls({ host: '127.0.0.1', port, ca });
  await once(socket, 'secureConnect');
  return socket;
}

const headOf = (method, path, ...headers) =>
  [`${method} /restconf/${path} HTTP/1.1`, 'Host: localhost', ...headers, '', ''].join('\r\n');

test('the generated certificate is kept, until it no longer fits the address', async (t) => {
  const data = temporaryFolder();
  const certificateWith = async (settings) => {
    const { server } = await openShop(t, { data, ...settings });
    await server.close();
    assert.equal(readFileSync(join(data, 'tls-cert.pem'), 'utf8'), server.tlsCertificate);
    return new X509Certificate(server.tlsCertificate);
  };
  const first = await certificateWith();
  assert.ok(first.checkHost('localhost') && first.checkIP('127.0.0.1'));
  assert.equal((await certificateWith()).fingerprint256, first.fingerprint256);
  assert.ok((await certificateWith({ host: '127.0.0.2' })).checkIP('127.0.0.2'));
});

test("a client's certificate gives its user name", needs('openssl'), async (t) => {
  const [ca, pinned] = [testAuthority(), testAuthority('pinned')];
  const own = ca.issue('server', 'subjectAltName=IP:127.0.0.1');
  const fingerprintOf = ({ cert }) => new X509Certificate(cert).fingerprint256;
  const certToName = [
    { fingerprint: `04:${fingerprintOf(pinned)}`, name: 'admin' },
    { fingerprint: fingerprintOf(ca), mapType: 'san-any' },
    { mapType: 'common-name' },
  ];
  const tls = { cert: own.files.cert, key: own.files.key, clientCa: ca.files.cert, certToName };
  const { server } = await openShop(t, { tls });
  const write = ({ cert, key }) =>
    restconf(server, { cert, key, ca: ca.cert }).put(`${SHOP}/name`, { 'shop:name': cert });
  await answers(write(pinned), 204);
  await answers(write(ca.issue('bob')), 403, 'access-denied', /bob/);
  const carol = ca.issue('c', 'subjectAltName=email:Carol@EXAMPLE.com');
  await answers(write(carol), 403, 'access-denied', /Carol@example.com/);
  await answers(write(testAuthority('admin')), 401, 'access-denied', /not trusted/);
  await answers(write(testAuthority().issue('admin')), 401, 'access-denied', /not trusted/);
  await answers(restconf(server, { auth: `admin:${PASSWORD}`, ca: ca.cert }).get(SHOP), 200);
  await assert.rejects(
    openShop(t, { tls: { ...tls, key: ca.files.key } }),
    /key.pem: is not the key of/,
  );
  await assert.rejects(openShop(t, { tls: { clientCa: ca.files.key } }), /is not a certificate/);
});

test('wrong passwords are refused, and counted together with those over SSH', async (t) => {
  const { server } = await openShop(t, { limits: { transport: { failedLogins: 3 } } });
  const { headers } = await answers(restconf(server, {}).get('data'), 401, 'access-denied');
  assert.match(headers['www-authenticate'], /^Basic realm=/);
  const guess = (auth) => restconf(server, { auth }).get('data');
  await answers(guess('admin:one'), 401, 'access-denied');
  await answers(guess('nobody:two'), 401, 'access-denied');
  await assert.rejects(server.connect({ password: 'three' }));
  await answers(guess(`admin:${PASSWORD}`), 429, 'access-denied');
});

test('slow clients are cut off while others are served', async (t) => {
  const { server, http } = await openShop(t, {
    limits: { transport: { loginSeconds: 2, stallSeconds: 1 } },
  });
  await answers(http.get(SHOP), 200);
  const silent = connectTcp(server.restconfPort, '127.0.0.1');
  const [slowHead, slowBody] = [await rawSocket(server), await rawSocket(server)];
  slowHead.write(`${headOf('GET', SHOP, LOGIN)}GET /restconf HTTP/1.1\r\nHost:`);
  slowBody.write(
    `${headOf('PUT', SHOP, LOGIN, `Content-Type: ${JSON_DATA}`, 'Content-Length: 99')}{`,
  );
  const plain = connectTcp(server.restconfPort, '127.0.0.1').end(headOf('GET', SHOP));
  const gone = Promise.all([silent, slowHead, slowBody, plain].map(closed));
  await answers(http.put(`${SHOP}/name`, { 'shop:name': 'x' }), 204);
  await gone;
});

test('oversized and deep bodies are refused', async (t) => {
  const { server, http } = await openShop(t, { limits: { transport: { messageBytes: 100_000 } } });
  await answers(http.put(SHOP, '['.repeat(90_000)), 413, 'too-big', /nested deeper/);
  await answers(http.put(SHOP, '<a>'.repeat(30_000), { accept: JSON_DATA }), 413, 'too-big');
  const type = `Content-Type: ${JSON_DATA}`;
  const replyTo = async (text) => {
    const socket = await rawSocket(server);
    socket.write(text);
    return textOf(socket);
  };
  const announced = headOf(
    'PUT',
    SHOP,
    LOGIN,
    type,
    'Content-Length: 9000000000',
    'Expect: 100-continue',
  );
  assert.match(await replyTo(announced), /^HTTP\/1.1 413[^]*too-big/);
  const chunked = `${headOf('PUT', SHOP, LOGIN, type, 'Transfer-Encoding: chunked')}fffff\r\n${' '.repeat(100_001)}`;
  assert.match(await replyTo(chunked), /^HTTP\/1.1 413/);
  assert.match(await replyTo(headOf('PUT', SHOP, type, 'Content-Length: 99999')), /^HTTP\/1.1 401/);
});

test('connections count as sessions', async (t) => {
  const { server, http } = await openShop(t, { limits: { transport: { sessions: 1 } } });
  const client = await server.connect();
  await answers(http.get(SHOP), 503, 'resource-denied');
  await client.close();
});

test('a large reply streams, and a reader who stops holds up nobody', async (t) => {
  const { http } = await openShop(t);
  const item = Array.from({ length: 3000 }, (_, id) => ({
    maker: 'm',
    id,
    note: 'n'.repeat(3000),
  }));
  await answers(http.patch(`${SHOP}/item`, { 'shop:item': item }), 204);
  const response = await http.open('GET', `${SHOP}/item`);
  assert.equal(response.headers['transfer-encoding'], 'chunked');
  await answers(http.delete(SHOP), 204);
  assert.equal(JSON.parse(await textOf(response))['shop:item'].length, item.length + 2);
});

test('no request gets an internal error', async (t) => {
  const { server, http } = await openShop(t);
  const among = fc.constantFrom;
  const patch = (edit) =>
    JSON.stringify({
      'ietf-yang-patch:yang-patch': { 'patch-id': 'p', edit: [{ 'edit-id': '1', ...edit }] },
    });
  const samples = among(
    ['PUT', ITEM, '{"shop:item":[{"price":1,"@price":{"ietf-netconf:operation":"delete"}}]}'],
    ['POST', `${SHOP}?insert=after&point=/shop:shop/step=a`, '{"shop:step":[{"name":"q"}]}'],
    ['PATCH', SHOP, '<shop xmlns="urn:shop"><step><name>a</name></step><aisle>x</aisle></shop>'],
    [
      'PATCH',
      SHOP,
      patch({ operation: 'move', target: '/step=a', where: 'before', point: '/step=b' }),
    ],
    [
      'PATCH',
      'data?prepare=',
      patch({ operation: 'create', target: '/shop:shop/aisle=y', value: { aisle: ['y'] } }),
    ],
    [
      'GET',
      `${SHOP}?fields=door(lock/code);item/id&depth=2&content=nonconfig&with-defaults=trim`,
      '',
    ],
    ['POST', `${ITEM}/discount`, '{"shop:input":{"percent":0}}'],
    ['DELETE', 'ds/ietf-datastores:candidate/shop:shop/item=z,2/note', ''],
  );
  const slip = fc.tuple(
    fc.nat(),
    fc.nat(6),
    among('', ...'{}[]<>/,:;=&%"()@0', 'null', '%00', '%0A', '..', '__proto__', '%F0%9F'),
  );
  const mangled = (text, [at, cut, put]) =>
    text.slice(0, at % (text.length + 1)) + put + text.slice((at % (text.length + 1)) + cut);
  const statuses = new Set();
  await fc.assert(
    fc.asyncProperty(
      samples,
      fc.option(slip, { nil: [0, 0, ''], freq: 10 }),
      fc.boolean(),
      async ([method, path, body], change, inPath) => {
        const headers = body.includes('yang-patch')
          ? { 'content-type': 'application/yang-patch+json' }
          : {};
        const sent =
          inPath || !body
            ? [`/restconf/${mangled(path, change)}`, body || undefined]
            : [path, mangled(body, change)];
        const { status, text, headers: told } = await http.send(method, ...sent, headers);
        statuses.add(status);
        assert.ok(status < 500, text);
        // A prepared transaction would hold up every later write.
        if (status !== 202) return;
        const input = { id: decodeURIComponent(told.location.split('transaction=')[1]) };
        await http.post('operations/lockstep-transactions:abort-prepared', { input });
      },
    ),
    seeded(400),
  );
  assert.ok([200, 204, 400, 404].every((status) => statuses.has(status)));
  assert.deepEqual(
    server.logged.filter(({ level }) => level === 'error'),
    [],
  );
});
