import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { generateHostKey, publicKeyOf } from '../../dist/protocols/transport/ssh/host-key.js';
import { NOTES_FLAGS, NOTES_MODELS } from '../support/notes.js';
import { lockstep, serve, startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const privateKey = generateHostKey();
const KEY_FILES = { 'id.pub': `${publicKeyOf(privateKey)} ann@lab\r\n`, id: privateKey };
const REFUSED = { reason: 'login' };

test('changes to users count at once on a running server', async (t) => {
  const cwd = temporaryFolder(KEY_FILES);
  const server = await serve(t, NOTES_FLAGS, { cwd, env: { LOCKSTEP_PASSWORD: undefined } });
  async function user(args, input) {
    const { status, stdout, stderr } = await lockstep(['user', ...args], { cwd, input });
    assert.equal(status, 0, stderr);
    return stdout;
  }
  const byKey = { user: 'ann', password: undefined, privateKey };

  await user(['add', 'ann'], '\ufeff sésame \r\n');
  await server.connect({ user: 'ann', password: ' sésame ' });
  assert.doesNotMatch(readFileSync(join(cwd, '.lockstep/users/ann.json'), 'utf8'), /sésame/);
  await assert.rejects(server.connect(byKey), REFUSED);
  await user(['add-key', 'ann', 'id.pub']);
  await server.connect(byKey);
  const [, fingerprint] = /^admin +password\nann +password +(SHA256:\S+)\n$/.exec(
    await user(['list']),
  );
  await user(['remove-key', 'ann', fingerprint]);
  await assert.rejects(server.connect(byKey), REFUSED);
  await user(['remove', 'ann']);
  await assert.rejects(server.connect({ user: 'ann', password: ' sésame ' }), REFUSED);

  await user(['add', 'ann', '--key', 'id.pub']);
  await server.connect(byKey);
  await assert.rejects(
    server.connect({ user: '../users/ann', password: undefined, privateKey }),
    REFUSED,
  );

  const passwordFile = join(cwd, '.lockstep/admin-password');
  const generated = readFileSync(passwordFile, 'utf8').trim();
  await user(['password', 'admin'], 'chosen');
  await server.connect({ password: 'chosen' });
  await assert.rejects(server.connect({ password: generated }), REFUSED);
  assert.equal(existsSync(passwordFile), false);
});

test('a mistaken user command changes nothing', async () => {
  const cwd = temporaryFolder(KEY_FILES);
  await lockstep(['user', 'add', 'anna', '--key', 'id.pub'], { cwd });
  const before = await lockstep(['user', 'list'], { cwd });
  for (const [args, input, message] of [
    [['add', 'anna'], 'x', /exists already/],
    [['add', '../bo'], 'x', /cannot be a user's name/],
    [['add', 'bo'], '', /the password is empty/],
    [['add', 'bo', '--key', 'id'], '', /^id: this is a private key/],
    [['password', 'ana'], 'x', /no user "ana"; did you mean anna/],
    [['remove', 'admin'], '', /recovery user/],
  ]) {
    const { status, stderr } = await lockstep(['user', ...args], { cwd, input });
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
  assert.deepEqual(await lockstep(['user', 'list'], { cwd }), before);
});

test('the settings give users and a host key', async (t) => {
  const folder = temporaryFolder(KEY_FILES);
  const users = [
    { name: 'constructor', passwordEnv: 'PATH' },
    { name: 'admin', authorizedKeysFile: join(folder, 'id.pub') },
  ];
  const server = await startDevice(t, { ...NOTES_MODELS, users, hostKey: join(folder, 'id') });
  assert.equal(server.hostKey, publicKeyOf(privateKey));
  await server.connect({ user: 'constructor', password: process.env.PATH });
  await server.connect({ password: undefined, privateKey });
  await server.connect();
  await assert.rejects(server.connect({ user: 'constructor', privateKey }), REFUSED);
  const unset = [{ name: 'bo', passwordEnv: 'LOCKSTEP_NOT_SET' }];
  await assert.rejects(startDevice(t, { ...NOTES_MODELS, users: unset }), /set that variable/);
});
