import assert from 'node:assert/strict';
import { test } from 'node:test';
import { restconf, XML_DATA } from '../../support/restconf.js';
import { startDevice } from '../../support/server.js';
import { answers, ITEM, openShop, SHOP } from './shop.js';

const valueAt = async (http, path) => Object.values((await http.get(path)).json)[0];
const steps = async (http) =>
  (await valueAt(http, `${SHOP}/step`)).map(({ name }) => name).join('');
const step = (name) => ({ 'shop:step': [{ name }] });
const NAME = `${SHOP}/name`;
const named = (name) => ({ 'shop:name': name });

test('POST creates, PUT replaces, PATCH merges and DELETE deletes', async (t) => {
  const { http } = await openShop(t);
  const item = { maker: 'x y', id: 7, price: 1 };
  const { headers } = await answers(http.post(SHOP, { 'shop:item': [item] }), 201);
  const url = new URL(headers.location).pathname;
  assert.equal(url, `/restconf/${SHOP}/item=x%20y,7`);
  await answers(http.post(SHOP, { 'shop:item': [item] }), 409, 'data-exists');
  await answers(http.patch(url, '<item xmlns="urn:shop"><note>n</note></item>'), 204);
  assert.deepEqual(await valueAt(http, url), [{ ...item, note: 'n' }]);
  await answers(http.put(url, { 'shop:item': item }), 204);
  assert.deepEqual(await valueAt(http, url), [item]);
  await answers(http.put(`${url}/note`, { 'shop:note': 'm' }), 201);
  await answers(http.delete(url), 204);
  await answers(http.delete(url), 404, 'invalid-value');
  await answers(http.patch(url, { 'shop:item': [item] }), 404, 'invalid-value');
  await answers(http.put(`${url}/note`, { 'shop:note': 'm' }), 404, 'invalid-value');
  await answers(http.put(url, { 'shop:item': [item] }), 201);
});

test('the datastore itself is merged into and replaced', async (t) => {
  const { http } = await openShop(t);
  await answers(http.patch('data', { 'ietf-restconf:data': { 'shop:shop': { name: 'n' } } }), 204);
  assert.deepEqual([await valueAt(http, NAME), await steps(http)], ['n', 'ab']);
  const data =
    '<data xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf"><shop xmlns="urn:shop"><floors>2</floors></shop></data>';
  await answers(http.put('data', data), 204);
  assert.deepEqual(await valueAt(http, 'data?content=config'), { 'shop:shop': { floors: 2 } });
});

test('a refused write says why and where, and changes nothing', async (t) => {
  const { http } = await openShop(t);
  const before = (await http.get(SHOP)).text;
  for (const [method, path, body, status, tag, message, headers] of [
    [
      'PUT',
      ITEM,
      { 'shop:item': [{ maker: 'z', id: 2 }] },
      400,
      'invalid-value',
      /key cannot be changed/,
    ],
    ['PUT', ITEM, named('x'), 400, 'invalid-value', /must be the target shop:item/],
    ['PUT', `${ITEM}/id`, { 'shop:id': 3 }, 405, 'operation-not-supported'],
    ['POST', ITEM, { 'shop:id': 3 }, 400, 'invalid-value', /is a key/],
    ['POST', SHOP, { 'shop:aisle': ['x', 'y'] }, 400, 'invalid-value', /exactly one/],
    ['POST', SHOP, { 'shop:nope': 1 }, 400, 'unknown-element'],
    ['POST', SHOP, undefined, 400, 'malformed-message'],
    ['POST', SHOP, '{"shop:aisle": ', 400, 'malformed-message', /line 1/],
    ['POST', SHOP, 'x', 415, 'invalid-value', /Content-Type/, { 'content-type': 'text/plain' }],
    ['PUT', 'data', { 'shop:shop': {} }, 400, 'invalid-value', /inside ietf-restconf:data/],
    ['PUT', `${SHOP}/floors`, { 'shop:floors': 12 }, 412, 'operation-failed'],
    ['PUT', `${SHOP}/visitors`, { 'shop:visitors': 1 }, 405, 'operation-not-supported'],
    ['PUT', `${ITEM}?insert=first`, { 'shop:item': [{}] }, 400, 'invalid-value', /ordered-by user/],
    ['POST', `${SHOP}?insert=after`, step('c'), 400, 'invalid-value', /needs a point/],
    ['POST', `${SHOP}?insert=after&point=/shop:shop/step=q`, step('c'), 400, 'bad-attribute'],
    ['DELETE', `${SHOP}/step`, undefined, 405, 'operation-not-supported'],
    ['DELETE', `${SHOP}?dry-run`, undefined, 400, 'invalid-value', /does not take/],
    ['DELETE', 'ds/ietf-datastores:intended/shop:shop', undefined, 405, 'operation-not-supported'],
    [
      'DELETE',
      SHOP,
      undefined,
      403,
      'access-denied',
      /another site/,
      { 'sec-fetch-site': 'cross-site' },
    ],
  ]) {
    await answers(http.send(method, path, body, headers), status, tag, message);
  }
  const bad = { 'shop:price': -1 };
  const { error } = await answers(http.put(`${SHOP}/item=z,2/price`, bad), 400, 'invalid-value');
  assert.equal(error['error-path'], "/shop:shop/item[maker='z'][id='2']/price");
  const { text } = await http.put(`${SHOP}/item=z,2/price`, bad, { accept: XML_DATA });
  assert.match(
    text,
    /^<errors xmlns=".*ietf-restconf"><error>.*<error-path xmlns:s="urn:shop">\/s:shop\/s:item/,
  );
  assert.equal((await http.get(SHOP)).text, before);
});

test('insert and point place an entry', async (t) => {
  const { http } = await openShop(t);
  await answers(http.post(`${SHOP}?insert=first`, step('c')), 201);
  await answers(
    http.post(`${SHOP}?insert=before&point=${encodeURIComponent('/shop:shop/step=b')}`, step('d')),
    201,
  );
  await answers(http.put(`${SHOP}/step=c`, step('c')), 204);
  assert.equal(await steps(http), 'cadb');
  await answers(http.put(`${SHOP}/step=c?insert=last`, step('c')), 204);
  assert.equal(await steps(http), 'adbc');
});

test('RowStatus creates and destroys rows', async (t) => {
  const http = restconf(await startDevice(t, { restconf: { port: 0 } }));
  const row =
    'data/MPLS-TE-STD-MIB:MPLS-TE-STD-MIB/mplsTunnelResourceTable/mplsTunnelResourceEntry=5';
  const status = `${row}/mplsTunnelResourceRowStatus`;
  const entry = { mplsTunnelResourceRowStatus: 'createAndGo' };
  await answers(http.put(row, { 'MPLS-TE-STD-MIB:mplsTunnelResourceEntry': [entry] }), 201);
  assert.equal(await valueAt(http, status), 'active');
  await answers(
    http.put(status, { 'MPLS-TE-STD-MIB:mplsTunnelResourceRowStatus': 'destroy' }),
    204,
  );
  await answers(http.get(row), 404, 'invalid-value');
});

test('of writers who name one version, only one gets through', async (t) => {
  const { http } = await openShop(t);
  const { etag } = (await http.get(SHOP)).headers;
  await answers(http.get(SHOP, { 'if-none-match': etag }), 304);
  const results = await Promise.all(
    [...'abcde'].map((name) => http.put(NAME, named(name), { 'if-match': etag })),
  );
  assert.deepEqual(results.map(({ status }) => status).sort(), [204, 412, 412, 412, 412]);
  const { headers } = await answers(http.get(SHOP, { 'if-none-match': etag }), 200);
  assert.equal(results.find(({ status }) => status === 204).headers.etag, headers.etag);
  await answers(http.get(SHOP, { 'if-modified-since': headers['last-modified'] }), 304);
  await answers(
    http.delete(NAME, { 'if-unmodified-since': new Date(0).toUTCString() }),
    412,
    'operation-failed',
  );
  await answers(http.put(NAME, named('x'), { 'if-none-match': '*' }), 412, 'operation-failed');
  await answers(http.delete(NAME, { 'if-unmodified-since': headers['last-modified'] }), 204);
  await answers(http.put(NAME, named('x'), { 'if-match': '*' }), 412, 'operation-failed');
});

test('a YANG Patch is one commit, or none', async (t) => {
  const { http } = await openShop(t);
  const commitNumber = async () => Number((await http.get(SHOP)).headers.etag.split('-')[1]);
  const edits = [
    { operation: 'insert', target: '/step=c', where: 'after', point: '/step=a', value: step('c') },
    { operation: 'move', target: '/step=b', where: 'first' },
    { operation: 'create', target: '/aisle=x', value: { 'shop:aisle': ['x'] } },
    { operation: 'merge', target: '/', value: { 'shop:shop': { name: 'n' } } },
    { operation: 'replace', target: '/door', value: { door: { colour: 'blue' } } },
    { operation: 'delete', target: '/item=z,2' },
    { operation: 'remove', target: '/item=z,2/price' },
  ];
  const first = await commitNumber();
  await answers(http.yangPatch(SHOP, []), 400, 'missing-element');
  const refused = async (last, ...expected) =>
    (await answers(http.yangPatch(SHOP, [...edits, last]), ...expected)).json[
      'ietf-yang-patch:yang-patch-status'
    ];
  const clash = await refused(edits[2], 409, 'data-exists');
  assert.equal(clash['edit-status'].edit[0]['edit-id'], '8');
  await refused({ operation: 'delete', target: '/step=q' }, 404, 'invalid-value');
  await refused({ operation: 'merge', target: '/name' }, 400, 'invalid-value', /needs a value/);
  const invalid = await refused(
    { operation: 'merge', target: '/floors', value: { floors: 12 } },
    412,
    'operation-failed',
  );
  assert.equal(invalid['edit-status'], undefined);
  assert.deepEqual([await commitNumber(), await steps(http)], [first, 'ab']);

  const { json } = await answers(http.yangPatch(SHOP, edits), 200);
  assert.deepEqual(json, { 'ietf-yang-patch:yang-patch-status': { 'patch-id': 'p', ok: [null] } });
  assert.deepEqual([await commitNumber(), await steps(http)], [first + 1, 'bac']);
  assert.deepEqual(await valueAt(http, `${SHOP}?fields=name;door;aisle`), {
    name: 'n',
    door: { colour: 'blue' },
    aisle: ['x'],
  });

  const xml = `<yang-patch xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-patch"><patch-id>x</patch-id>
    <edit><edit-id>1</edit-id><operation>merge</operation><target>/shop:shop/name</target>
    <value><name xmlns="urn:shop">xml</name></value></edit></yang-patch>`;
  const { text } = await answers(
    http.patch('data', xml, { 'content-type': 'application/yang-patch+xml' }),
    200,
  );
  assert.match(text, /<patch-id>x<\/patch-id><ok\/>/);
  assert.equal(await valueAt(http, NAME), 'xml');
});

test("a write respects NETCONF's locks, and a patch can be prepared and decided", async (t) => {
  const { server, http } = await openShop(t, { limits: { datastore: { writeWaitMs: 0 } } });
  const client = await server.connect();
  await client.lock('running');
  await answers(http.put(NAME, named('x')), 409, 'in-use');
  await client.close();

  const prepare = (id, name) =>
    http.yangPatch(`${SHOP}?prepare=${id}`, [
      { operation: 'merge', target: '/name', value: { name } },
    ]);
  const decide = (how, id) =>
    http.post(`operations/lockstep-transactions:${how}-prepared`, {
      'lockstep-transactions:input': { id },
    });
  const { headers } = await answers(prepare('one', 'new'), 202);
  // A restart cuts the connection, which the client would try to use again.
  await http.get(NAME, { connection: 'close' });
  await server.devices[0].restart();
  assert.equal((await valueAt(http, new URL(headers.location).pathname))[0].state, 'prepared');
  assert.equal(await valueAt(http, NAME), 'corner');
  await answers(http.put(NAME, named('x')), 409, 'in-use');
  await answers(decide('commit', 'one'), 204);
  await answers(prepare('two', 'newer'), 202);
  await answers(decide('abort', 'two'), 204);
  await answers(decide('commit', 'two'), 412, 'operation-failed');
  await answers(
    http.put(`${SHOP}/floors?prepare=three`, { 'shop:floors': 12 }),
    412,
    'operation-failed',
  );
  assert.equal(await valueAt(http, NAME), 'new');
  await answers(http.put(NAME, named('x')), 204);
});

test("without a writable running, a write commits itself and nobody's draft", async (t) => {
  const { http } = await openShop(t, { hideCapabilities: ['writable-running'] });
  await answers(
    http.put('ds/ietf-datastores:candidate/shop:shop/floors', { 'shop:floors': 4 }),
    201,
  );
  await answers(http.put(NAME, named('x')), 204);
  assert.deepEqual(await valueAt(http, `${SHOP}?fields=name;floors`), { name: 'x' });
  await answers(http.post('operations/ietf-netconf:commit'), 204);
  assert.equal(await valueAt(http, `${SHOP}/floors`), 4);
});

test('a device that boots from startup saves each write there', async (t) => {
  const { http } = await openShop(t, { boot: 'startup' });
  await answers(http.put(NAME, named('x')), 204);
  assert.equal(await valueAt(http, 'ds/ietf-datastores:startup/shop:shop/name'), 'x');
});

test('scripted faults hit RESTCONF too', async (t) => {
  const faults = [
    { rpc: 'edit-config', action: 'refuse', errorTag: 'resource-denied' },
    { rpc: 'get', action: 'drop' },
  ];
  const { http } = await openShop(t, { faults });
  await answers(http.put(NAME, named('x')), 409, 'resource-denied');
  await assert.rejects(http.get(NAME), { code: 'ECONNRESET' });
});

test('an operation attribute cannot overrule the method', async (t) => {
  const { http } = await openShop(t);
  const before = (await http.get(SHOP)).text;
  const xmlName = (operation) =>
    `<name xmlns="urn:shop" xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0" nc:operation="${operation}">x</name>`;
  const door = { 'shop:door': { lock: { '@': { 'ietf-netconf:operation': 'delete' } } } };
  const json = { accept: 'application/yang-data+json' };
  for (const send of [
    () => http.post(SHOP, xmlName('merge'), json),
    () => http.put(NAME, xmlName('delete'), json),
    () => http.patch(`${SHOP}/door`, door),
    () => http.yangPatch(SHOP, [{ operation: 'merge', target: '/door', value: door }]),
  ]) {
    await answers(send(), 400, 'bad-attribute', /YANG Patch/);
  }
  assert.equal((await http.get(SHOP)).text, before);
  await answers(http.patch(NAME, xmlName('merge')), 204);
});

test('a write that names an old version is told the present one', async (t) => {
  const { http } = await openShop(t);
  const { etag, 'last-modified': modified } = (await http.get(NAME)).headers;
  const stale = http.put(NAME, named('x'), { 'if-match': '"old"' });
  const { headers } = await answers(stale, 412, 'operation-failed');
  assert.deepEqual([headers.etag, headers['last-modified']], [etag, modified]);
});
