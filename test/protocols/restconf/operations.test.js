import assert from 'node:assert/strict';
import { test } from 'node:test';
import { answers, ITEM, openShop, SHOP } from './shop.js';

const announce = (http, text) => http.post('operations/shop:announce', { 'shop:input': { text } });

test('RPCs and actions take input and give output', async (t) => {
  const { http } = await openShop(t);
  const discount = (body) => http.post(`${ITEM}/discount`, body);
  assert.deepEqual((await discount({ 'shop:input': { percent: 10 } })).json, {
    'shop:output': { price: 180 },
  });
  const { text } = await discount('<input xmlns="urn:shop"><percent>50</percent></input>');
  assert.equal(text.replaceAll(' xmlns="urn:shop"', ''), '<output><price>100</price></output>\n');
  const { error } = await answers(
    discount({ 'shop:input': { percent: 300 } }),
    400,
    'invalid-value',
  );
  assert.equal(error['error-path'], '/shop:input/percent');
  await answers(discount(), 400, 'missing-element');
  await answers(discount({ percent: 1 }), 400, 'invalid-value', /inside shop:input/);
  await answers(http.get('operations/shop:announce'), 405, 'operation-not-supported');
  await answers(
    http.post('operations/announce'),
    404,
    'invalid-value',
    /write it as shop:announce/,
  );
  await answers(http.post('operations/ietf-netconf:lock'), 501, 'operation-not-supported');
});

test("the device's own RPCs see RESTCONF's commits", async (t) => {
  const { http } = await openShop(t);
  await http.put('ds/ietf-datastores:candidate/shop:shop/floors', { 'shop:floors': 4 });
  const input = { source: 'ietf-datastores:running', target: 'ietf-datastores:candidate' };
  const { json } = await http.post('operations/ietf-nmda-compare:compare', {
    'ietf-nmda-compare:input': input,
  });
  assert.match(JSON.stringify(json), /"target":"\/shop:shop\/floors","value":\{"shop:floors":4\}/);
  await http.delete(`${SHOP}/name`);
  assert.match(
    (await http.post('operations/lockstep-history:get-history')).text,
    /"operation": "edit-config"/,
  );
});

test('an event stream is found, filtered and replayed', async (t) => {
  const { http } = await openShop(t);
  const access = 'data/ietf-restconf-monitoring:restconf-state/streams/stream=NETCONF/access';
  const urlFor = async (encoding) =>
    new URL(
      (await http.get(`${access}=${encoding}/location`)).json['ietf-restconf-monitoring:location'],
    ).pathname;
  const filter = `filter=${encodeURIComponent("/shop:announced[shop:text != 'skip']")}`;
  const [json, xml] = [await urlFor('json'), await urlFor('xml')];
  const [nextJson, nextXml] = [
    await http.events(`${json}?${filter}`, t),
    await http.events(`${xml}?${filter}`, t),
  ];
  await answers(announce(http, 'skip'), 204);
  await announce(http, 'two\n\nlines');
  const { eventTime, ...event } = JSON.parse(await nextJson())['ietf-restconf:notification'];
  assert.deepEqual(event, { 'shop:announced': { text: 'two\n\nlines' } });
  assert.ok(
    (await nextXml()).endsWith(
      `${eventTime}</eventTime><announced xmlns="urn:shop"><text>two\n\nlines</text></announced></notification>`,
    ),
  );

  const replayed = await http.events(
    `${json}?${filter}&start-time=2000-01-01T00:00:00+01:00&stop-time=${eventTime}`,
    t,
  );
  for (const name of [/announced/, /replayComplete/, /notificationComplete/])
    assert.match(await replayed(), name);
  assert.equal(await replayed(), undefined);
  await answers(http.get(`${json}?stop-time=${eventTime}`), 400, 'invalid-value');
  await answers(http.get(`${json}?filter=(`), 400, 'invalid-value');
});

test("a plug-in's failure is the server's fault", async (t) => {
  const plugins = [() => ({ name: 'broken', rpcs: { '/shop:announce': () => assert.fail() } })];
  const { http } = await openShop(t, { plugins });
  await answers(announce(http, 'x'), 500, 'operation-failed');
});

test('a confirmed commit needs persist, since the session ends with the request', async (t) => {
  const { http } = await openShop(t);
  const commit = (input) =>
    http.post('operations/ietf-netconf:commit', { 'ietf-netconf:input': input });
  await http.put('ds/ietf-datastores:candidate/shop:shop/floors', { 'shop:floors': 4 });
  await answers(commit({ confirmed: [null] }), 400, 'invalid-value', /persist/);
  await answers(commit({ confirmed: [null], persist: 'p' }), 204);
  await answers(commit({ 'persist-id': 'p' }), 204);
  assert.deepEqual((await http.get(`${SHOP}/floors`)).json, { 'shop:floors': 4 });
});
