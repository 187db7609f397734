import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import ssh2 from 'ssh2';
import { createAuthenticator } from '../../../dist/protocols/transport/auth/authenticator.js';
import { parseAuthorizedKeys } from '../../../dist/protocols/transport/ssh/authorized-keys.js';
import { generateHostKey, publicKeyOf } from '../../../dist/protocols/transport/ssh/host-key.js';
import {
  hashPassword,
  verifyPassword,
} from '../../../dist/protocols/transport/auth/password-hash.js';
import { eventually } from '../../support/eventually.js';
import { needs } from '../../support/needs.js';
import { ALICES_KEY, sshServer } from '../../support/ssh-server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { closing, logIn } from './ssh-client.js';

const using = (server, method) =>
  logIn(server, { authHandler: [{ username: server.user, ...method }] });
const keyboard = (password) => ({
  type: 'keyboard-interactive',
  prompt: (_name, _text, _language, _prompts, answer) => answer([password]),
});

function forgedKey() {
  const [key, other] = [ALICES_KEY, generateHostKey()].map((text) => ssh2.utils.parseKey(text));
  return Object.assign(key, { sign: (data) => other.sign(data) });
}

test('a password, keyboard-interactive and a key each let the user in', async (t) => {
  const server = await sshServer(t);
  const methods = [
    { type: 'password', password: 'secret' },
    keyboard('secret'),
    { type: 'publickey', key: ALICES_KEY },
  ];
  for (const method of methods) await assert.doesNotReject(using(server, method));
});

test('every refusal looks the same, whether or not the user exists', async (t) => {
  const server = await sshServer(t);
  const attempts = [
    { type: 'none' },
    { type: 'password', password: 'wrong' },
    { type: 'password', password: '' },
    keyboard('wrong'),
    { type: 'publickey', key: generateHostKey() },
    { type: 'publickey', key: forgedKey() },
  ];
  for (const user of ['alice', 'mallory', '__proto__']) {
    for (const attempt of attempts) {
      let offered;
      const untried = [{ username: user, ...attempt }];
      const authHandler = (methods) => ((offered = methods), untried.pop() ?? false);
      await assert.rejects(logIn({ ...server, user }, { authHandler }), /refused/);
      assert.deepEqual(offered, ['publickey', 'password', 'keyboard-interactive']);
    }
  }
  await assert.rejects(logIn({ ...server, user: 'mallory' }), /refused/);
});

test('only modern algorithms are agreed to, AES-GCM among them', async (t) => {
  const server = await sshServer(t);
  const outdated = [
    { kex: ['diffie-hellman-group14-sha1', 'diffie-hellman-group-exchange-sha256'] },
    { cipher: ['aes128-cbc', '3des-cbc'] },
    { cipher: ['aes128-ctr'], hmac: ['hmac-sha1', 'hmac-md5'] },
  ];
  for (const algorithms of outdated) await assert.rejects(logIn(server, { algorithms }), /closed/);
  await logIn(server, { algorithms: { cipher: ['aes128-gcm@openssh.com'] } });
});

test('too many different wrong passwords block passwords from that address', async (t) => {
  const server = await sshServer(t, { limits: { failedLogins: 3 } });
  const guesses = Array.from({ length: 8 }, (_, n) => logIn({ ...server, password: `guess${n}` }));
  const answers = (await Promise.allSettled(guesses)).map(({ reason }) => reason.message);
  assert.equal(answers.filter((answer) => answer === 'refused').length, 3);
  await assert.rejects(logIn(server), /closed/);
  await using(server, { type: 'publickey', key: ALICES_KEY });
});

test('the block ends, and one wrong password repeated counts once', async (t) => {
  const brief = await sshServer(t, { limits: { failedLogins: 1, failedLoginSeconds: 0.05 } });
  await assert.rejects(logIn({ ...brief, password: 'slip' }), /refused/);
  await eventually(() => logIn(brief));

  const server = await sshServer(t, { limits: { failedLogins: 2 } });
  const slips = Array.from({ length: 10 }, () => logIn({ ...server, password: 'slip' }));
  await Promise.all(slips.map((slip) => assert.rejects(slip, /refused/)));
  await logIn(server);
});

test('a connection that does not log in is closed in time, banner or not', async (t) => {
  const server = await sshServer(t, { limits: { loginSeconds: 0.05 } });
  const [silent, slow] = [createConnection(server), createConnection(server)];
  slow.write('SSH-2.0-slow\r\n');
  await Promise.all([closing(silent), closing(slow)]);
  assert.ok(silent.destroyed && slow.destroyed);
});

for (const limits of [{ logins: 1 }, { loginsPerAddress: 1 }]) {
  test(`logins in progress are limited by ${Object.keys(limits)}`, async (t) => {
    const server = await sshServer(t, { limits });
    await logIn(server);
    const waiting = createConnection(server);
    await once(waiting, 'data');
    await assert.rejects(logIn(server), /closed/);
    waiting.resetAndDestroy();
    await eventually(() => logIn(server));
  });
}

test('a hash is salted, and fits its own password alone', async () => {
  const [one, two] = await Promise.all([hashPassword('Zürich'), hashPassword('Zürich')]);
  assert.notEqual(one, two);
  assert.equal(await verifyPassword('Zürich'.normalize('NFD'), one), true);
  assert.equal(await verifyPassword('Zurich', one), false);
  for (const hash of [undefined, '', 'Zürich']) assert.equal(await verifyPassword('', hash), false);
});

test('a remembered password stops working when it is changed', async () => {
  let passwordHash = await hashPassword('old');
  const authenticator = createAuthenticator(() => ({ passwordHash }));
  assert.equal(await authenticator.acceptsPassword('a', 'old'), true);
  assert.equal(await authenticator.acceptsPassword('a', 'new'), false);
  passwordHash = await hashPassword('new');
  assert.equal(await authenticator.acceptsPassword('a', 'old'), false);
  assert.equal(await authenticator.acceptsPassword('a', 'new'), true);
});

test('a password given in clear replaces the stored one, in either Unicode form', async () => {
  const credentials = { password: 'caf\u00e9', passwordHash: await hashPassword('old') };
  const authenticator = createAuthenticator((user) => (user === 'a' ? credentials : undefined));
  assert.equal(await authenticator.acceptsPassword('a', 'cafe\u0301'), true);
  assert.equal(await authenticator.acceptsPassword('a', 'old'), false);
  assert.equal(await authenticator.acceptsPassword('b', 'caf\u00e9'), false);
});

test('every generated host key can be read again', () => {
  for (let n = 0; n < 1500; n++)
    assert.match(publicKeyOf(generateHostKey()), /^ssh-ed25519 \S{68}$/);
  assert.throws(() => publicKeyOf('nonsense', 'host-key'), /host-key: the host key is not/);
});

test('authorized keys are read as ssh-keygen writes them', needs('ssh-keygen'), () => {
  const keygen = (...flags) => {
    const file = join(temporaryFolder(), 'key');
    execFileSync('ssh-keygen', ['-q', '-N', '', '-C', 'me at home', '-f', file, ...flags]);
    return readFileSync(`${file}.pub`, 'utf8').trim();
  };
  const keys = [keygen('-t', 'ed25519'), keygen('-t', 'ecdsa'), keygen('-t', 'rsa', '-b', '2048')];
  assert.deepEqual(parseAuthorizedKeys(`# ours\n\n  ${keys.join('\n')}`), keys);
  const weak = keygen('-t', 'rsa', '-b', '1024');
  assert.throws(() => parseAuthorizedKeys(`\n${weak}`, 'f'), /f:2: this key is too weak/);
  assert.throws(() => parseAuthorizedKeys(`from="x" ${keys[0]}`, 'f'), /f:1: .*no options/);
  assert.throws(() => parseAuthorizedKeys(ALICES_KEY), /this is a private key/);
});
