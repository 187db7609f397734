// RFC 5717.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openDevice, openSession, requests, verdictOf } from '../../support/direct-device.js';
import { eventually } from '../../support/eventually.js';
import { host } from '../../support/lab.js';

const PL = 'xmlns="urn:ietf:params:xml:ns:netconf:partial-lock:1.0"';
const lock = (...selects) =>
  `<partial-lock ${PL}>${selects.map((select) => `<select xmlns:x="urn:lab">\n ${select}</select>`).join('')}</partial-lock>`;
const unlock = (id) => `<partial-unlock ${PL}><lock-id>${id}</lock-id></partial-unlock>`;
const edit = (xml) => requests.edit('running', xml);
const entry = (name) => `/x:lab/x:host[x:name='${name}']`;
const port = (name, number = 1) => host(name, `<port>${number}</port>`);
const REMOVE = 'operation="remove"';

async function setUp(t, options) {
  const device = await openDevice(options);
  t.after(() => device.close());
  const [a, b] = [await openSession(device), await openSession(device)];
  await a.ask(edit(host('a', '<secret>s</secret>') + host('b') + '<motd>m</motd>'));
  const expect = async (steps) => {
    for (const [session, request, verdict = 'ok'] of steps) {
      assert.equal(verdictOf(await session.ask(request)), verdict, request);
    }
  };
  return { device, a, b, expect };
}

test('a lock names its nodes, and protects them from every kind of write by others', async (t) => {
  const { a, b, expect } = await setUp(t);
  const reply = await a.ask(lock(entry('a'), entry('a'), entry('none')));
  assert.match(
    reply,
    /<lock-id [^>]*>1<\/lock-id><locked-node [^>]*xmlns:lab="urn:lab">\/lab:lab\/lab:host\[lab:name='a'\]<\/locked-node><\/rpc-reply>/,
  );
  assert.match(
    await b.ask('<get/>'),
    /<partial-lock><lock-id>1<.*<select .*<locked-node[^>]*>\/lab:lab/s,
  );
  await expect([
    [b, edit(port('a')), 'locked'],
    [b, edit(host('a', '<uplink>nowhere</uplink>')), 'locked'],
    [b, edit(host('a', '', REMOVE)), 'locked'],
    [
      b,
      '<copy-config><target><running/></target><source><startup/></source></copy-config>',
      'locked',
    ],
    [b, '<rollback xmlns="urn:lockstep:history"><commit>0</commit></rollback>', 'locked'],
    [b, requests.edit('candidate', port('a'))],
    [b, '<commit/>', 'locked'],
    [b, edit(port('b') + host('c'))],
    [a, edit(port('a', 2))],
    [b, requests.start('running')],
    [b, edit(port('a'))],
    [b, requests.prepare(), 'locked'],
    [b, unlock(1), 'invalid-value'],
    [a, unlock(1)],
    [a, unlock(1), 'invalid-value'],
    [b, requests.prepare()],
  ]);
});

test('locks of two sessions may not overlap, and none goes with a global lock', async (t) => {
  const { a, b, expect } = await setUp(t);
  await expect([
    [a, lock(entry('a'))],
    [b, lock('/x:lab/x:motd', '/x:lab'), 'lock-denied'],
    [b, lock(`${entry('a')}/x:secret`), 'lock-denied'],
    [a, lock('/x:lab')],
    [a, requests.lock('running'), 'lock-denied'],
    [a, unlock(1)],
    [b, edit(port('a')), 'locked'],
    [a, unlock(2)],
    [a, requests.lock('running')],
    [a, lock('/x:lab'), 'lock-denied'],
  ]);
});

test('a node that its owner deletes leaves the lock, and the rest goes with the session', async (t) => {
  const { a, b, expect } = await setUp(t);
  await expect([
    [a, lock('/x:lab/x:host')],
    [a, edit(host('a', '', REMOVE))],
    [b, edit(host('a') + host('new'))],
    [b, edit(port('b')), 'locked'],
  ]);
  a.drop();
  await eventually(async () => verdictOf(await b.ask(edit(port('b')))) === 'ok');
});

test("each refusal has the RFC's tag", async (t) => {
  const { device, a, expect } = await setUp(t, { limits: { datastore: { maxLockedNodes: 1 } } });
  await expect([
    [a, lock('/x:lab['), 'invalid-value'],
    [a, lock('count(/x:lab)'), 'not-a-node-set'],
    [a, lock(entry('none')), 'no-matches'],
    [await openSession(device, { user: 'bob' }), lock('//x:secret'), 'no-matches'],
    [a, lock('/x:lab/x:host'), 'resource-denied'],
    [a, lock(), 'missing-element'],
    [a, '<commit><confirmed/></commit>'],
    [a, lock('/x:lab'), 'outstanding-confirmed-commit'],
  ]);
});

test('without :xpath, only an instance identifier selects', async (t) => {
  const { a, expect } = await setUp(t, { hideCapabilities: ['xpath'] });
  await expect([
    [a, lock('//x:host'), 'invalid-lock-specification'],
    [a, lock(entry('a'))],
  ]);
});

test('a locked node is not removed by making its when false', async (t) => {
  const { a, b, expect } = await setUp(t);
  await expect([
    [a, edit(host('a', '<medium>copper</medium><gauge>1</gauge>'))],
    [a, lock('//x:gauge')],
    [b, edit(host('a', `<medium ${REMOVE}/>`)), 'locked'],
  ]);
});
