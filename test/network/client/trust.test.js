import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { connect } from '../../../dist/network/client/connect.js';
import { generateHostKey, publicKeyOf } from '../../../dist/protocols/transport/ssh/host-key.js';
import { eventually } from '../../support/eventually.js';
import { freePort } from '../../support/free-port.js';
import { needs } from '../../support/needs.js';
import { ALICES_KEY } from '../../support/ssh-server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { scriptedServer } from './scripted-server.js';

const OTHER_KEY = publicKeyOf(generateHostKey());
const fileOf = (content) => join(temporaryFolder({ known_hosts: content }), 'known_hosts');

async function setUp(t) {
  const { hostKey, ...login } = await scriptedServer(t);
  const attempt = (knownHosts, more) => connect({ ...login, knownHosts, ...more });
  return { key: hostKey, name: `[127.0.0.1]:${login.port}`, attempt };
}

test('a host is found under each form that OpenSSH knows', async (t) => {
  const { key, name, attempt } = await setUp(t);
  const files = [
    `${name} ${key}`,
    `# a comment\r\n\r\n  other,${name}\t${key} words\r\n`,
    `[127.0.0.?]:*,!other ${key}`,
    `127.0.0.1 ${key}`,
    `${name} ${OTHER_KEY}\nbroken line\n${name} ${key}`,
  ];
  for (const content of files) await assert.doesNotReject(attempt(fileOf(content)), content);
});

test('an unknown host is refused, unless new keys are accepted', async (t) => {
  const { key, name, attempt } = await setUp(t);
  const files = [
    '',
    `[127.0.0.1]:1 ${key}`,
    `*,!${name},!127.0.0.1 ${key}`,
    `@cert-authority * ${key}`,
  ];
  for (const content of files) {
    await assert.rejects(attempt(fileOf(content)), {
      reason: 'host-key',
      message: /SHA256:.* is not in/,
    });
  }
  const old = `other ${OTHER_KEY}`;
  for (const file of [fileOf(old), fileOf(Buffer.from(`\ufeff${old}`, 'utf16le'))]) {
    await attempt(file, { acceptNewHostKeys: true });
    await attempt(file, { acceptNewHostKeys: true });
    assert.equal(readFileSync(file, 'utf8'), `${old}\n${name} ${key}\n`);
  }
  await attempt(join(temporaryFolder(), 'new', 'known_hosts'), { acceptNewHostKeys: true });
});

test('a changed or revoked key is always refused, before any password is sent', async (t) => {
  const { key, name, attempt } = await setUp(t);
  const lenient = { acceptNewHostKeys: true };
  await assert.rejects(attempt(fileOf(`\n${name} ${OTHER_KEY}`), lenient), /differs from .*:2;/);
  await assert.rejects(attempt(fileOf(`${name} ${key}\n@revoked * ${key}`), lenient), /is revoked/);
  const authenticator = { acceptsPassword: t.mock.fn(async () => true) };
  const impostor = await scriptedServer(t, undefined, {
    authenticator,
    hostKey: generateHostKey(),
  });
  await assert.rejects(connect(impostor), { reason: 'host-key' });
  assert.equal(authenticator.acceptsPassword.mock.callCount(), 0);
});

test('entries hashed by ssh-keygen are understood', needs('ssh-keygen'), async (t) => {
  const { key, name, attempt } = await setUp(t);
  const [right, wrong] = [fileOf(`${name} ${key}\n`), fileOf(`${name} ${OTHER_KEY}\n`)];
  for (const file of [right, wrong])
    execFileSync('ssh-keygen', ['-H', '-f', file], { stdio: 'ignore' });
  assert.match(readFileSync(right, 'utf8'), /^\|1\|/);
  await attempt(right);
  await assert.rejects(attempt(wrong), /differs from/);
});

test('a key logs in, with its passphrase if it has one', needs('ssh-keygen'), async (t) => {
  const file = join(temporaryFolder(), 'key');
  execFileSync('ssh-keygen', [
    '-q',
    '-t',
    'rsa',
    '-b',
    '2048',
    '-a',
    '1',
    '-N',
    'open up',
    '-f',
    file,
  ]);
  const server = await scriptedServer(t, undefined, {
    keys: [readFileSync(`${file}.pub`, 'utf8')],
  });
  const login = { ...server, password: undefined, privateKey: readFileSync(file, 'utf8') };
  await connect({ ...login, passphrase: 'open up' });
  await assert.rejects(connect(login), { reason: 'login', message: /passphrase/ });
});

test(
  'the SSH agent logs in, and a missing one is passed over',
  needs('ssh-agent', 'ssh-add'),
  async (t) => {
    const agent = join(temporaryFolder(), 'agent');
    const server = await scriptedServer(t);
    await connect({ ...server, agent });
    const daemon = spawn('ssh-agent', ['-D', '-a', agent], { stdio: 'ignore' });
    t.after(() => daemon.kill());
    await eventually(() => existsSync(agent));
    const login = { ...server, password: undefined, agent };
    await assert.rejects(connect(login), { reason: 'login' });
    execFileSync('ssh-add', ['-q', '-'], {
      input: ALICES_KEY,
      env: { ...process.env, SSH_AUTH_SOCK: agent },
    });
    await connect(login);
  },
);

test('without a password or key, a server that is not running is still told apart', async (t) => {
  const login = { ...(await scriptedServer(t)), password: undefined, agent: '' };
  await assert.rejects(connect(login), { reason: 'login', message: /no way to log in/ });
  await assert.rejects(connect({ ...login, port: await freePort() }), {
    reason: 'unreachable',
    message: /nothing listens there/,
  });
});
