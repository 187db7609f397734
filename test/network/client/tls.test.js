import assert from 'node:assert/strict';
import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { connect } from '../../../dist/index.js';
import { freePort } from '../../support/free-port.js';
import { needs } from '../../support/needs.js';
import { note, noteNames, NOTES_MODELS } from '../../support/notes.js';
import { lockstep, startDevice } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { testAuthority } from '../../support/test-authority.js';
import { doomedApply } from '../coordinator/crash-lab.js';

const host = '127.0.0.1';

describe('the client over TLS', needs('openssl'), () => {
  let authority, admin;
  before(() => (admin = (authority = testAuthority()).issue('admin')));

  const start = (t, tls, settings) =>
    startDevice(t, {
      ...NOTES_MODELS,
      ...settings,
      tls: { port: 0, clientCa: authority.files.cert, ...tls },
    });

  test('trusts a CA with the right name, or a fingerprint, and nothing else', async (t) => {
    const identity = authority.issue('pe1', 'subjectAltName=DNS:pe1.example');
    const { tlsPort: port } = (await start(t, identity.files)).devices[0];
    const logIn = (trust) =>
      connect({ host, port, tls: { cert: admin.cert + admin.key, ...trust } });
    const fingerprintOf = ({ cert }) => new X509Certificate(cert).fingerprint256;
    const serverName = 'pe1.example';
    for (const trust of [
      { ca: authority.cert, serverName },
      { fingerprint: fingerprintOf(identity) },
    ]) {
      assert.deepEqual(await noteNames(await logIn(trust)), []);
    }
    for (const [trust, message] of [
      [{ serverName }, /give its CA, or its fingerprint/],
      [{ ca: testAuthority('Another').cert, serverName }, /give its CA/],
      [{ ca: authority.cert }, /it is for DNS:pe1.example/],
      [
        { ca: authority.cert, serverName, fingerprint: fingerprintOf(admin) },
        /another fingerprint/,
      ],
    ]) {
      await assert.rejects(logIn(trust), { reason: 'host-key', message });
    }
  });

  test('names what is wrong with a key or a port', async (t) => {
    const server = await start(t, authority.issue('pe1', `subjectAltName=IP:${host}`).files);
    const locking = { type: 'pkcs8', format: 'pem', cipher: 'aes-128-cbc', passphrase: 'open' };
    const tls = {
      cert: admin.cert,
      key: createPrivateKey(admin.key).export(locking),
      ca: authority.cert,
    };
    const logIn = (port, passphrase = 'open') => connect({ host, port, tls, passphrase });
    await (await logIn(server.devices[0].tlsPort)).close();
    await assert.rejects(
      logIn(server.devices[0].tlsPort, 'shut'),
      /cannot use the client's certificate/,
    );
    await assert.rejects(logIn(server.port), /check that the port is for NETCONF over TLS/);
    await assert.rejects(logIn(await freePort()), { reason: 'unreachable' });
  });

  test('with no CA, only the generated certificate of admin logs in, also after a restart', async (t) => {
    const data = temporaryFolder();
    await (await start(t, { clientCa: undefined }, { data })).close();
    const tls = {
      cert: readFileSync(join(data, 'tls-admin.pem'), 'utf8'),
      ca: readFileSync(join(data, 'tls-cert.pem'), 'utf8'),
    };
    const { tlsPort: port } = (await start(t, { clientCa: undefined }, { data })).devices[0];
    await (await connect({ host, port, tls })).editConfig(note('by admin'));
    await assert.rejects(
      connect({ host, port, tls: { ...tls, cert: admin.cert + admin.key } }),
      /before its hello/,
    );
  });

  test('recover finishes over TLS what a dead coordinator had decided', async (t) => {
    const [server, data] = [
      await start(t, authority.issue('pe1', `subjectAltName=IP:${host}`).files),
      temporaryFolder(),
    ];
    const tls = { ...admin.files, ca: authority.files.cert };
    const plan = {
      devices: [{ host, port: server.devices[0].tlsPort, tls, edits: [note('decided')] }],
    };
    await doomedApply({
      plan,
      place: { data },
      step: 'decided 1',
      faults: ['coordinator'],
      delayMs: 0,
    });
    const recovery = await lockstep(['recover', '--data', data]);
    assert.equal(recovery.status, 0, recovery.stderr);
    assert.deepEqual(await noteNames(await server.connect()), ['decided']);
  });

  test('a plan and the commands reach devices by the generated certificate', async (t) => {
    const data = temporaryFolder();
    const { devices } = await start(t, {}, { data, devices: 2 });
    const tls = { cert: 'admin.pem', ca: join(data, 'tls-cert.pem') };
    const folder = temporaryFolder({
      'admin.pem': `\ufeff${(admin.key + admin.cert).replaceAll('\n', '\r\n')}`,
      'edit.xml': note('planned'),
      'plan.json': JSON.stringify({
        defaults: { host, tls, edits: ['edit.xml'] },
        devices: devices.map(({ name, tlsPort: port }) => ({ name, port })),
      }),
    });
    const env = { LOCKSTEP_PASSWORD: undefined };
    const applied = await lockstep(['apply', join(folder, 'plan.json')], { env });
    assert.equal(applied.status, 0, applied.stderr);

    for (const { tlsPort } of devices) {
      const login = ['--tls-cert', admin.files.cert, '--tls-key', admin.files.key];
      const got = await lockstep(['get', '--port', tlsPort, '--data', data, ...login], { env });
      assert.match(got.stdout, /planned/, got.stderr);
    }
  });
});
