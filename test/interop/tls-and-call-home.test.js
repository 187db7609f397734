import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { promisify } from 'node:util';
import { findNcclientPython } from '../../scripts/install-ncclient.js';
import { freePort } from '../support/free-port.js';
import { needs, repoPath, skipUnless } from '../support/needs.js';
import { note, NOTES_FLAGS, NOTES_MODELS } from '../support/notes.js';
import { PASSWORD, serve, startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { testAuthority } from '../support/test-authority.js';

const run = promisify(execFile);
const python = findNcclientPython();
const BASE = 'xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"';
const init = [join(temporaryFolder({ 'init.xml': note('stored') }), 'init.xml')];
const calling = (port, transport) => [
  { host: '127.0.0.1', port, transport, retrySeconds: 0.1, maxRetrySeconds: 0.2 },
];

test("ncclient's call_home", skipUnless(python, 'ncclient'), async (t) => {
  const port = await freePort();
  await startDevice(t, { ...NOTES_MODELS, init, callHome: calling(port) });
  const script = `from ncclient import manager
with manager.call_home(host='127.0.0.1', port=${port}, username='admin', password='${PASSWORD}',
        hostkey_verify=False, allow_agent=False, look_for_keys=False) as device:
    print(device.get_config('running').data_xml)`;
  assert.match((await run(python, ['-c', script])).stdout, /<name>stored</);
});

describe('over TLS', needs('openssl'), () => {
  let authority, admin;
  before(() => (admin = (authority = testAuthority()).issue('admin').files));

  test('openssl s_client, with --tls-port', async (t) => {
    const settings = JSON.stringify({ init, tls: { clientCa: authority.files.cert } });
    const config = join(temporaryFolder({ 'settings.json': settings }), 'settings.json');
    const server = await serve(t, [...NOTES_FLAGS, '--config', config, '--tls-port', 0]);
    const [, address] = await server.logs(/tls on (127\.0\.0\.1:\d+)/);
    const trust = [
      '-CAfile',
      join(server.cwd, '.lockstep', 'tls-cert.pem'),
      '-verify_return_error',
    ];
    const login = ['-cert', admin.cert, '-key', admin.key, '-verify_ip', '127.0.0.1'];
    for (const version of ['-tls1_2', '-tls1_3']) {
      const session = run('openssl', [
        's_client',
        '-quiet',
        version,
        '-connect',
        address,
        ...trust,
        ...login,
      ]);
      session.child.stdin.end(
        `<hello ${BASE}><capabilities><capability>urn:ietf:params:netconf:base:1.0</capability></capabilities></hello>]]>]]>
        <rpc message-id="1" ${BASE}><get-config><source><running/></source></get-config></rpc>]]>]]>
        <rpc message-id="2" ${BASE}><close-session/></rpc>]]>]]>`,
      );
      assert.match((await session).stdout, /<name>stored<.*<ok\/>/s);
    }
  });

  const hasLibrary = existsSync('/usr/include/nc_client.h');
  const needsLibrary = { ...needs('cc'), ...skipUnless(hasLibrary, 'libnetconf2-dev') };

  test('libnetconf2 connects, and takes a call', needsLibrary, async (t) => {
    const [program, data, port] = [
      join(temporaryFolder(), 'client'),
      temporaryFolder(),
      await freePort(),
    ];
    const source = repoPath('test', 'interop', 'libnetconf2-client.c');
    await run('cc', [source, '-o', program, '-lnetconf2', '-lyang']);
    const tls = { port: 0, clientCa: authority.files.cert };
    const server = await startDevice(t, {
      ...NOTES_MODELS,
      data,
      init,
      tls,
      callHome: calling(port, 'tls'),
    });
    const login = [admin.cert, admin.key, join(data, 'tls-cert.pem')];
    for (const way of [
      ['connect', server.devices[0].tlsPort],
      ['listen', port],
    ]) {
      assert.match((await run(program, [...way, ...login])).stdout, /<name>stored</);
    }
  });
});
