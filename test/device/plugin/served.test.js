// What a NETCONF client sees of plug-ins.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { acme, PORT } from '../../support/plugin-host.js';
import { connectTo, serve, startDevice } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const yang = join(temporaryFolder({ 'acme.yang': acme.moduleNamed.get('acme').text }), 'acme.yang');
const port = (content, attribute = '') =>
  `<ports xmlns="urn:acme"><port ${attribute}>${content}</port></ports>`;
const WITH_INACTIVE = '<with-inactive xmlns="http://tail-f.com/ns/netconf/inactive/1.0"/>';

async function clientOf(t, plugin) {
  const server = await startDevice(t, { yang: [yang], mpls: false, plugins: [plugin] });
  const client = await connectTo(server);
  t.after(() => client.destroy());
  return client;
}

test('a veto is an rpc-error with its path, and a failed commit hook is not', async (t) => {
  const client = await clientOf(t, {
    name: 'p',
    rules: [
      {
        on: PORT,
        check: ({ after }, { veto }) =>
          after.get('vlan') === 1 &&
          veto('<reserved>', { at: after, leaf: 'vlan', appTag: 'vlan' }),
      },
    ],
    commit: () => assert.fail('down'),
  });
  const { errors } = await client
    .editConfig(port('<name>a</name><vlan>1</vlan>'))
    .catch((error) => error);
  assert.deepEqual(
    errors.map(({ tag, appTag, message, path }) => [tag, appTag, message, path]),
    [['operation-failed', 'vlan', '<reserved>', "/a:ports/a:port[a:name='a']/a:vlan"]],
  );
  await client.editConfig(port('<name>a</name><vlan>2</vlan>'));
  assert.match((await client.getConfig()).text, /<vlan>2</);
});

test('get shows derived state, but not for inactive rows, and get-config shows none', async (t) => {
  const client = await clientOf(t, { name: 'p', derive: { [`${PORT}/status`]: () => 'up' } });
  const config = port('<name>a</name>') + port('<name>b</name>', 'inactive="inactive"');
  await client.rpc(
    `<edit-config><target><running/></target><config>${config}</config>${WITH_INACTIVE}</edit-config>`,
  );
  const filter = `<filter>${port('<name/><status/>')}</filter>`;
  const { text } = await client.rpc(`<get>${filter}${WITH_INACTIVE}</get>`);
  assert.match(
    text,
    /<name>a<\/name><status>up<\/status><\/port><port [^>]*"inactive"[^>]*><name>b<\/name><\/port>/,
  );
  assert.doesNotMatch((await client.getConfig()).text, /status/);
});

test('RPCs and actions are answered, and notifications reach subscribers', async (t) => {
  const client = await clientOf(t, ({ notify }) => ({
    name: 'p',
    rpcs: {
      '/acme:ping': ({ input }) => ({ millis: input.text('host').length }),
      [`${PORT}/reset`]: () => notify('/acme:alarm', { level: 3 }),
    },
  }));
  await client.editConfig(port('<name>a</name>'));
  const notifications = await client.subscribe();
  assert.match(
    (await client.rpc('<ping xmlns="urn:acme"><host>pe1</host></ping>')).text,
    />3<\/millis>/,
  );
  const action = `<action xmlns="urn:ietf:params:xml:ns:yang:1">${port('<name>a</name><reset/>')}</action>`;
  assert.match((await client.rpc(action)).text, /<ok\/>/);
  assert.equal((await notifications.next()).value.event.name, 'alarm');
});

test('a stray exception or rejection in a plug-in does not end the server', async (t) => {
  const folder = temporaryFolder({
    'stray.mjs': `export default { name: 'stray', commit() {
      Promise.reject(new Error('stray rejection'));
      setTimeout(() => { throw new Error('stray exception'); });
    } };`,
  });
  const args = ['--memory', '--no-mpls', '--yang', yang, '--plugin', join(folder, 'stray.mjs')];
  const server = await serve(t, args);
  const client = await server.connect();
  t.after(() => client.destroy());
  await client.editConfig(port('<name>a</name>'));
  await server.logs(/stray rejection/);
  await server.logs(/stray exception/);
  assert.match((await client.getConfig()).text, /<name>a</);
});
