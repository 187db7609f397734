import assert from 'node:assert/strict';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import ssh2 from 'ssh2';
import { connect } from '../../../dist/network/client/connect.js';
import { apply } from '../../../dist/network/coordinator/apply.js';
import { undo } from '../../../dist/network/coordinator/undo.js';
import { hostSettings } from '../../../dist/network/client/ssh-config.js';
import { generateHostKey } from '../../../dist/protocols/transport/ssh/host-key.js';
import { needsNetconfd, startNetconfd } from '../../support/netconfd.js';
import { lockstep } from '../../support/server.js';
import { ALICES_KEY } from '../../support/ssh-server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { LAB_MODULE, route, routesIn } from '../coordinator/lab.js';
import { BASE, reply, scriptedServer } from './scripted-server.js';

async function sayOk(channel) {
  for (let next; (next = await channel.request());) await channel.send(reply(next[0]));
}

/** A plain ssh2 server that takes any login. `serve` is given each connection. */
async function plainServer(t, serve, algorithms) {
  const logins = [];
  const server = new ssh2.Server({ hostKeys: [generateHostKey()], algorithms }, (connection) => {
    t.after(() => connection.end());
    connection.on('error', () => {});
    connection.on('authentication', (login) => {
      logins.push(`${login.username} ${login.method}`);
      login.accept();
    });
    serve(connection);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  return { port: server.address().port, logins };
}

const jumpHost = (t) =>
  plainServer(t, (connection) =>
    connection.on('tcpip', (accept, _reject, { destIP, destPort }) => {
      const socket = createConnection(destPort, destIP).on('error', () => {});
      socket.pipe(accept()).pipe(socket);
    }),
  );

test('a name in ~/.ssh/config gives the host, port, user, key and jump hosts', async (t) => {
  const [device, near, far] = [
    await scriptedServer(t, sayOk),
    await jumpHost(t),
    await jumpHost(t),
  ];
  const home = temporaryFolder({
    '.ssh/config':
      'Include parts/*\nHost *\n  IdentityFile ~/.ssh/none\n  IdentityFile %d/.ssh/lab\n',
    '.ssh/lab': ALICES_KEY,
    '.ssh/parts/lab': [
      `Host pe*\r\n  hostname=127.0.0.1\r\n  Port ${device.port}\r\n  User alice`,
      `  ProxyJump near,bob@127.0.0.1:${far.port}`,
      `Host near\n  HostName 127.0.0.1\n  Port ${near.port}\n  User ann`,
    ].join('\n'),
  });
  const env = { HOME: home, LOCKSTEP_PASSWORD: undefined, SSH_AUTH_SOCK: undefined };
  const send = (...flags) => lockstep(['rpc', '<commit/>', '--host', 'pe1', ...flags], { env });
  assert.match(
    (await send()).stderr,
    new RegExp(`host key of 127.0.0.1:${near.port} .* is not in`),
  );
  writeFileSync(join(home, '.ssh', 'id_ed25519'), ALICES_KEY);
  const { status, stderr } = await send('--accept-new-host-keys');
  assert.equal(status, 0, stderr);
  assert.deepEqual([near.logins[0], far.logins[0]], ['ann publickey', 'bob publickey']);
  assert.match((await send('--user', 'eve')).stderr, /refused the login as eve/);
});

test('a section for all hosts is not for this machine, and no command is run', () => {
  const text = 'Match exec true\n  Port 1\nHost *\n  User bob\n  ProxyJump gate\n';
  const file = join(temporaryFolder({ config: text }), 'config');
  assert.deepEqual(hostSettings('127.0.0.1', file).jumps, []);
  const { user, port, jumps } = hostSettings('pe1', file);
  assert.deepEqual([user, port, jumps], ['bob', undefined, ['gate']]);
});

test('a bad port and a circle of jump hosts are named', async () => {
  const text = 'Host a\n  ProxyJump b\nHost b\n  ProxyJump a\nHost c\n  Port x\n';
  const sshConfig = join(temporaryFolder({ config: text }), 'config');
  await assert.rejects(connect({ host: 'a', sshConfig }), /ProxyJump of a goes in a circle/);
  await assert.rejects(connect({ host: 'c', sshConfig }), /config: the Port "x" of c/);
});

test('older algorithms are offered only when they are allowed', async (t) => {
  const capability = '<capability>urn:ietf:params:netconf:base:1.0</capability>';
  const hello = `<hello xmlns="${BASE}"><capabilities>${capability}</capabilities><session-id>3</session-id></hello>]]>]]>`;
  const greet = (connection) =>
    connection.on('session', (accept) => accept().on('subsystem', (start) => start().write(hello)));
  const old = { kex: ['diffie-hellman-group14-sha1'], cipher: ['aes128-cbc'], hmac: ['hmac-sha1'] };
  const { port } = await plainServer(t, greet, old);
  const trust = { knownHosts: join(temporaryFolder(), 'hosts'), acceptNewHostKeys: true };
  const login = { host: '127.0.0.1', port, password: 'x', ...trust };
  await assert.rejects(connect(login), /no matching.*allowOlderAlgorithms/);
  const client = await connect({ ...login, allowOlderAlgorithms: true });
  assert.equal(client.sessionId, 3);
  client.destroy();
});

test(
  'a plan reaches a router through OpenSSH, and so does its undo',
  needsNetconfd(),
  async (t) => {
    const router = await startNetconfd({ modules: [LAB_MODULE] });
    t.after(router.stop);
    // The router's sshd is its jump host too.
    const text = [
      'Host pe1\n  ProxyJump gate',
      `Host *\n  HostName 127.0.0.1\n  Port ${router.port}\n  User ${router.user}`,
      `  IdentityFile ${router.identity}\n`,
    ].join('\n');
    const data = temporaryFolder({ config: text });
    const trust = {
      sshConfig: join(data, 'config'),
      knownHosts: join(data, 'hosts'),
      acceptNewHostKeys: true,
    };
    const { run, status } = await apply(
      { ...trust, devices: [{ host: 'pe1', edits: [route('a')] }] },
      { data },
    );
    const client = await connect(router);
    t.after(() => client.destroy());
    assert.deepEqual([status, await routesIn(client)], ['committed', ['a']]);
    assert.deepEqual(
      [(await undo(run, { data })).status, await routesIn(client)],
      ['committed', []],
    );
  },
);
