import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { restconf, XML_DATA } from '../../support/restconf.js';
import { answers, ITEM, openShop, SHOP } from './shop.js';

const { server, http } = await openShop();
after(() => server.close());

const json = async (path) => (await answers(http.get(path), 200)).json;
const xml = async (path) => (await http.get(path, { accept: XML_DATA })).text.trim();
const FIRST = { maker: 'a/b,c é', id: 1 };

test('a client finds the root, the modules and the capabilities', async () => {
  assert.match(
    (await restconf(server, {}).get('/.well-known/host-meta')).text,
    /rel="restconf" href="\/restconf"/,
  );
  assert.deepEqual(await json('/restconf'), {
    'ietf-restconf:restconf': { data: {}, operations: {}, 'yang-library-version': '2019-01-04' },
  });
  assert.match(
    await xml('yang-library-version'),
    /^<yang-library-version xmlns=".*ietf-restconf">2019-01-04</,
  );
  const operations = (await json('operations'))['ietf-restconf:operations'];
  assert.deepEqual(
    [operations['shop:announce'], operations['ietf-netconf:lock']],
    [[null], undefined],
  );
  const { text } = await http.get('data/ietf-restconf-monitoring:restconf-state/capabilities');
  for (const name of ['depth', 'fields', 'with-defaults', 'yang-patch', 'replay', 'filter']) {
    assert.ok(text.includes(`urn:ietf:params:restconf:capability:${name}:1.0`), name);
  }
});

test('every module is at its location, as get-schema gives it', async (t) => {
  const client = await server.connect();
  t.after(() => client.close());
  const modules = (await json('data/ietf-yang-library:modules-state/module'))[
    'ietf-yang-library:module'
  ];
  const library = (await http.get('data/ietf-yang-library:yang-library')).text;
  assert.ok(modules.length > 10);
  for (const { name, schema } of modules) {
    const asked = `<get-schema xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring"><identifier>${name}</identifier></get-schema>`;
    const { origin, pathname } = new URL(schema);
    assert.equal(origin, `https://127.0.0.1:${server.restconfPort}`);
    assert.equal((await http.get(pathname)).text, (await client.rpc(asked)).output[0].text);
    assert.ok(library.includes(`"${schema}"`));
  }
});

test('the answer is the node that the path names', async () => {
  assert.deepEqual(await json(ITEM), { 'shop:item': [{ ...FIRST, price: 200, note: 'first' }] });
  assert.deepEqual(await json(`${ITEM}/id`), { 'shop:id': 1 });
  assert.equal(await xml(`${SHOP}/door/lock`), '<lock xmlns="urn:shop"><code>007</code></lock>');
  assert.deepEqual(await json(`${SHOP}/step`), { 'shop:step': [{ name: 'a' }, { name: 'b' }] });
  assert.equal((await http.get(`${SHOP}/step`, { accept: XML_DATA })).status, 400);
  assert.equal((await json('data'))['ietf-restconf:data']['shop:shop'].visitors, 3);
  assert.match(
    await xml('data?content=config'),
    /^<data xmlns=".*ietf-restconf"><shop .*<\/shop><\/data>$/,
  );
});

test('depth, fields and content', async () => {
  assert.deepEqual(await json(`${SHOP}?depth=1`), { 'shop:shop': {} });
  assert.deepEqual(await json(`${SHOP}/door?depth=2`), {
    'shop:door': { colour: 'red', lock: {} },
  });
  assert.deepEqual(await json(`${SHOP}?content=nonconfig`), { 'shop:shop': { visitors: 3 } });
  assert.equal((await json(`${SHOP}?content=config`))['shop:shop'].visitors, undefined);
  assert.deepEqual((await json(`${SHOP}?fields=door/lock(code);name;item(note)`))['shop:shop'], {
    name: 'corner',
    door: { lock: { code: '007' } },
    item: [
      { ...FIRST, note: 'first' },
      { maker: 'z', id: 2 },
    ],
  });
  assert.deepEqual(await json('data?fields=shop:shop/door&depth=2'), {
    'ietf-restconf:data': { 'shop:shop': { door: { colour: 'red', lock: {} } } },
  });
  assert.deepEqual(await json(`${SHOP}?fields=aisle`), { 'shop:shop': {} });
});

test('defaults and origins', async () => {
  assert.deepEqual(await json(`${SHOP}/floors`), { 'shop:floors': 1 });
  assert.deepEqual(await json(`${SHOP}?fields=floors`), { 'shop:shop': {} });
  assert.deepEqual(
    (await json(`${SHOP}?fields=floors&with-defaults=report-all-tagged`))['shop:shop'],
    {
      floors: 1,
      '@floors': { 'ietf-netconf-with-defaults:default': true },
    },
  );
  assert.deepEqual(await json('ds/ietf-datastores:operational/shop:shop/floors?with-origin'), {
    'shop:floors': 1,
    '@shop:floors': { 'ietf-origin:origin': 'ietf-origin:default' },
  });
  await answers(http.get('ds/ietf-datastores:running/shop:shop/visitors'), 404, 'invalid-value');
});

test('HEAD and OPTIONS', async () => {
  const [head, get] = [await http.send('HEAD', SHOP), await http.get(SHOP)];
  assert.deepEqual(
    [head.text, head.headers['content-length'], head.headers.etag],
    ['', get.headers['content-length'], get.headers.etag],
  );
  const { headers } = await http.send('OPTIONS', SHOP);
  assert.equal(headers.allow, 'DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT');
  assert.match(headers['accept-patch'], /yang-patch\+json/);
  assert.equal(
    (await http.send('OPTIONS', `${SHOP}/visitors`)).headers.allow,
    'GET, HEAD, OPTIONS',
  );
});

for (const [path, status, message, headers] of [
  [`${SHOP}/item=z,9`, 404, /item=z,9 does not exist/],
  [
    `${SHOP}/item=z,9/price`,
    404,
    /price does not exist: item has no entry with maker "z" and id "9"$/,
  ],
  [`${SHOP}/item=z,2/note`, 404, /note does not exist: note is not set$/],
  [`${SHOP}/aisle`, 404, /aisle has no entries$/],
  [`${SHOP}/aisle=x`, 404, /aisle has no value "x"$/],
  [`${SHOP}/item=z,2?content=nonconfig`, 404, /item=z,2 exists, but content leaves all of it out$/],
  [`${SHOP}/item=z,9?content=nonconfig`, 404, /item has no entry with/],
  [`${SHOP}/floors?with-defaults=trim`, 404, /floors exists, but with-defaults leaves/],
  [`${SHOP}/visitors?content=config`, 404, /is state, which content=config leaves out$/],
  ['ds/ietf-datastores:running/shop:shop/visitors', 404, /is state, which running does not hold/],
  ['data/ietf-interfaces:name', 404, /since no module "ietf-interfaces" is served$/],
  ['data/s:shop', 404, /since no module "s" is served; write it as shop:shop$/],
  ['data/shop:name', 404, /put it inside shop:shop$/],
  ['data/ietf-yang-library:door', 404, /check the name/],
  ['data/shop:announced', 404, /it is a notification$/],
  [`${SHOP}/step%5Bname=a%5D`, 404, /takes no \[ \]; name one entry as step=<name>/],
  [`${SHOP}//name`, 404, /a step with no name/],
  [`${SHOP}/item=z,2/discont`, 404, /did you mean discount/],
  ['operations/shop:shop/item=z,2/discount', 404, /an action under its node in \/restconf\/data$/],
  ['operations/shop:discount', 404, /an action is under its node/],
  ['streams/NETCONF', 404, /streams\/NETCONF\/json/],
  [`${SHOP}/nmae`, 404, /did you mean name/],
  ['data/shop', 404, /write it as shop:shop/],
  ['ds/running', 404, /ietf-datastores:running/],
  ['nothing', 404, /no resource/],
  [`${SHOP}/item=z`, 400, /item=<maker>,<id>/],
  [`${SHOP}/item=z,x`, 400, /not an integer/],
  [`${SHOP}/item/price`, 400, /name one entry/],
  [`${SHOP}/step=%E9`, 400, /percent-encoded/],
  [`${SHOP}?depth=0`, 400, /from 1 to 65535/],
  [`${SHOP}?depth=1&depth=2`, 400, /twice/],
  [`${SHOP}?insert=first`, 400, /does not take/],
  [`${SHOP}?with-origin`, 400, /does not take/],
  [`${SHOP}?fields=door(colour`, 400, /fields cannot be/],
  [`${SHOP}?fields=dor`, 400, /did you mean door/],
  [SHOP, 406, /accept/, { accept: 'text/html' }],
]) {
  test(`GET ${path} is ${status}`, () =>
    answers(http.get(path, headers), status, 'invalid-value', message));
}

test('a write below a missing entry names that entry', () =>
  answers(
    http.send('DELETE', `${SHOP}/item=z,9/note`),
    404,
    'invalid-value',
    /item has no entry with/,
  ));

test('a device without RESTCONF does not announce its module', async (t) => {
  const announces = async (device) => {
    const client = await device.connect();
    t.after(() => client.close());
    return client.capabilities.some((uri) => uri.includes('ietf-restconf-monitoring'));
  };
  const without = await openShop(t, { restconf: {} });
  assert.deepEqual([await announces(server), await announces(without.server)], [true, false]);
});

test('a keyed request looks at its own row only', async (t) => {
  const seen = new Set();
  const stock = (item) => (seen.add(item.text('id')), 1);
  const plugins = [() => ({ name: 'counter', derive: { '/shop:shop/item/stock': stock } })];
  const { http } = await openShop(t, { plugins });
  const item = Array.from({ length: 200 }, (_, id) => ({ maker: 'm', id }));
  await answers(http.patch(`${SHOP}/item`, { 'shop:item': item }), 204);
  for (const query of [
    '',
    '?depth=2',
    '?fields=stock',
    '?content=nonconfig',
    '?with-defaults=report-all',
  ]) {
    assert.match((await http.get(`${SHOP}/item=m,77${query}`)).text, /"stock": 1/, query);
  }
  assert.deepEqual([...seen], ['77']);
});
