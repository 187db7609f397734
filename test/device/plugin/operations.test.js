import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatPath } from '../../../dist/data/format-path.js';
import { branchFromJson, branchToJson } from '../../../dist/codec/json/json.js';
import { findSchemaNode } from '../../support/find-schema-node.js';
import { acme, hostOf, PORT, ports, proposal, refusalsOf } from '../../support/plugin-host.js';

const portList = findSchemaNode(acme, PORT);
const [reset] = portList.operations;
const ping = acme.root.operations.find(({ name }) => name === 'ping');
const running = ports({ name: 'a', vlan: 1 });
const portPath = (name) => [{ schema: portList.parent }, { schema: portList, keys: [name] }];

async function invoke(host, operation, json, at = []) {
  const input = branchFromJson(operation.input, json, acme);
  return branchToJson(await host.handlerFor(operation)({ input, at, user: 'ann', running }));
}

const pinging = (t, handler) => hostOf(t, [{ name: 'p', rpcs: { '/acme:ping': handler } }]).host;

test('an RPC gets valid input only, and its output is returned', async (t) => {
  const hosts = [];
  const host = pinging(t, async ({ input }) => (hosts.push(input.get('host')), { millis: 4 }));
  assert.deepEqual(await invoke(host, ping, { host: 'pe1' }), { millis: 4 });
  assert.match((await refusalsOf(invoke(host, ping, {})))[0].message, /host/);
  assert.deepEqual(hosts, ['pe1']);
  assert.equal(host.handlerFor(reset), undefined);
});

test("wrong output is the plug-in's failure, not the client's", async (t) => {
  for (const output of [undefined, 'pong', [], { millis: -1 }, { millis: 1, extra: 2 }]) {
    const [refusal] = await refusalsOf(
      invoke(
        pinging(t, () => output),
        ping,
        { host: 'h' },
      ),
    );
    assert.deepEqual([refusal.tag, refusal.details.appTag], ['operation-failed', 'plugin-failed']);
    assert.match(refusal.message, /failed in the output of ping/);
  }
});

test('input may refer to state, and must find it there', async (t) => {
  const state = { '/acme:ports/vlan': () => [{ id: 7 }] };
  const { host } = hostOf(t, [{ name: 'p', state, rpcs: { '/acme:ping': () => ({ millis: 1 }) } }]);
  assert.deepEqual(await invoke(host, ping, { host: 'h', vlan: 7 }), { millis: 1 });
  const [refusal] = await refusalsOf(invoke(host, ping, { host: 'h', vlan: 8 }));
  assert.equal(refusal.details.appTag, 'instance-required');
});

test('a handler can refuse', async (t) => {
  const host = pinging(t, ({ veto }) => veto('unknown host', { tag: 'invalid-value' }));
  const [{ tag, message }] = await refusalsOf(invoke(host, ping, { host: 'h' }));
  assert.deepEqual([tag, message], ['invalid-value', 'unknown host']);
});

test('an action gets its node, configured or not, and is refused where there is none', async (t) => {
  const handler = ({ target, input, user }) => ({
    message: `${user} ${target.keys} ${input.get('delay')}`,
  });
  const plugin = { name: 'p', rpcs: { [`${PORT}/reset`]: handler } };
  const { host } = hostOf(t, [plugin], { state: [ports({ name: 'lo' })] });
  assert.deepEqual(await invoke(host, reset, {}, portPath('a')), { message: 'ann a 5' });
  assert.deepEqual(await invoke(host, reset, { delay: 0 }, portPath('lo')), {
    message: 'ann lo 0',
  });
  assert.equal((await refusalsOf(invoke(host, reset, {}, portPath('b'))))[0].tag, 'data-missing');
});

test("an input's default follows a when that reads the input and the configuration", async (t) => {
  const seen = [];
  const handler = ({ input }) => void seen.push(input.get('warn'));
  const { host } = hostOf(t, [{ name: 'p', rpcs: { [`${PORT}/reset`]: handler } }]);
  for (const input of [{}, { delay: 0 }]) await invoke(host, reset, input, portPath('a'));
  assert.deepEqual(seen, [true, undefined]);
});

test('notifications are checked before they are sent', async (t) => {
  let notify;
  const plugin = (device) => {
    ({ notify } = device);
    const flapped = ({ after }) => notify(`${PORT}/flapped`, { times: 2 }, after);
    return { name: 'p', commit: ({ each }) => each(PORT, flapped) };
  };
  const { host, notices } = hostOf(t, [plugin]);
  await (await host.prepare(proposal(ports(), running))).commit();
  notify('/acme:alarm', { level: 1, status: 'down' });
  assert.throws(() => notify('/acme:alarm', { level: 2, peak: 1 }), /peak/);
  assert.throws(() => notify('/acme:alarm'), /level/);
  assert.throws(() => notify('/acme:alarm', { level: 300 }), /300/);
  assert.throws(() => notify(`${PORT}/flapped`), /third argument/);
  assert.deepEqual(
    notices.map(({ content, at }) => [content.schema.name, branchToJson(content), formatPath(at)]),
    [
      ['flapped', { times: 2 }, `${PORT}[name='a']`],
      ['alarm', { level: 1, status: 'down' }, '/'],
    ],
  );
});

test('a handler is not called before start has succeeded', async (t) => {
  const rpcs = { '/acme:ping': () => ({ millis: 1 }) };
  const { host } = hostOf(t, [{ name: 'p', start: () => assert.fail('no database'), rpcs }]);
  await host.start({ running });
  const [refusal] = await refusalsOf(invoke(host, ping, { host: 'h' }));
  assert.equal(refusal.details.appTag, 'plugin-unavailable');
});
