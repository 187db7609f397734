import assert from 'node:assert/strict';
import { test } from 'node:test';
import { host, LAB, lab } from '../../../support/lab.js';
import { PASSWORD, startDevice } from '../../../support/server.js';

const users = [{ name: 'bob', password: PASSWORD }];
const GET_REQUESTS = (input = '') =>
  `<get-requests xmlns="urn:lockstep:requests">${input}</get-requests>`;

async function setUp(t, settings) {
  const server = await startDevice(t, { ...LAB, users, ...settings });
  const [admin, bob] = [
    await server.connect(),
    await server.connect({ user: 'bob', password: PASSWORD }),
  ];
  const answer = async (xml) => /<says[^>]*>(.*?)</.exec((await admin.rpc(xml)).text)?.[1];
  return { device: server.devices[0], admin, bob, answer };
}

const says = (rpc, text, more) => ({ rpc, reply: `<says>${text}</says>`, ...more });

test('the first reply that matches answers, as often as it may', async (t) => {
  const { answer } = await setUp(t, {
    devices: [{ name: 'r<1', replies: [says('show', 'once', { times: 1 })] }],
    replies: [
      says('show', 'text', { match: 'the  version' }),
      says('show', 'nested', { match: '<port><name>a</name></port>' }),
      says('show', 'attribute', { match: '<show format="text"/>' }),
      says('show', '{{device}} {{user}}'),
    ],
  });
  assert.equal(await answer('<show/>'), 'once');
  assert.equal(await answer('<show> the version </show>'), 'text');
  assert.equal(
    await answer('<show xmlns="urn:x"><port><id>1</id><name>a</name></port></show>'),
    'nested',
  );
  assert.equal(await answer('<show format="text"/>'), 'attribute');
  assert.equal(await answer('<show><port><name>b</name></port></show>'), 'r&lt;1 admin');
});

test("an action is matched by its name, and by its input or its node's keys", async (t) => {
  const { answer } = await setUp(t, {
    replies: [
      says('reboot', 'delayed', { match: '<delay>9</delay>' }),
      says('reboot', 'b', { match: lab(host('b')) }),
      says('reboot', 'other'),
    ],
  });
  const reboot = (name, input = '') =>
    answer(
      `<action xmlns="urn:ietf:params:xml:ns:yang:1">${lab(host(name, `<reboot>${input}</reboot>`))}</action>`,
    );
  assert.deepEqual(
    [await reboot('a', '<delay>9</delay>'), await reboot('b'), await reboot('a')],
    ['delayed', 'b', 'other'],
  );
});

test('a reply replaces a standard operation until the script is changed', async (t) => {
  const { device, admin } = await setUp(t);
  await device.setReplies([
    {
      rpc: 'edit-config',
      match: '<config><lab><motd/></lab></config>',
      error: { tag: 'in-use', message: 'no' },
    },
  ]);
  await assert.rejects(admin.editConfig(lab('<motd>a</motd>')), { tag: 'in-use' });
  await admin.editConfig(lab('<contact>a</contact>'));
  await assert.rejects(device.setReplies([{ rpc: 'a', run: 'words' }]), /one operation/);
  await device.setReplies([]);
  await admin.editConfig(lab('<motd>a</motd>'));
});

test('access rules hold for a scripted RPC of the models, and for what a reply runs', async (t) => {
  const run = '<delete-config><target><startup/></target></delete-config>';
  const { admin, bob } = await setUp(t, {
    replies: [{ rpc: 'kill-session' }, { rpc: 'wipe', run }],
  });
  for (const request of ['<kill-session/>', '<kill-session xmlns="urn:other"/>', '<wipe/>']) {
    await assert.rejects(bob.rpc(request), { tag: 'access-denied' });
    await admin.rpc(request);
  }
});

test('a device tells which requests it received, across a restart', async (t) => {
  const { device, admin, bob } = await setUp(t);
  await admin.editConfig(lab('<motd>a</motd>'));
  await bob.rpc('<nothing/>').catch(() => undefined);
  await assert.rejects(bob.rpc(GET_REQUESTS()), { tag: 'access-denied' });
  assert.match(
    (await admin.rpc(GET_REQUESTS())).text,
    /<rpc>edit-config<.*&lt;motd&gt;a.*<user>bob</s,
  );
  await device.restart();
  assert.deepEqual(
    device.requests.map(({ user, rpc }) => `${user} ${rpc}`),
    ['admin edit-config', 'bob nothing'],
  );
  await (await device.connect()).rpc(GET_REQUESTS('<clear/>'));
  assert.deepEqual(device.requests, []);
});

test('the log keeps the latest requests within its limit, and cuts a long one', async (t) => {
  const { device, admin } = await setUp(t, { limits: { netconf: { requestLogBytes: 4000 } } });
  for (let n = 0; n < 30; n++) await admin.editConfig(lab(`<motd>${n}</motd>`));
  await admin.editConfig(lab(`<motd>${'x'.repeat(9000)}</motd>`));
  const [previous, last] = device.requests.slice(-2);
  assert.deepEqual(
    [last.isCut, last.xml.length, previous.xml.includes('<motd>29<')],
    [true, 1000, true],
  );
  assert.ok(device.requests.length < 10);
});
