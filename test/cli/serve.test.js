import assert from 'node:assert/strict';
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { freePort } from '../support/free-port.js';
import { note, noteNames, NOTES_FLAGS, NOTES_YANG } from '../support/notes.js';
import { lockstep, PASSWORD, serve } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const NO_PASSWORD = { LOCKSTEP_PASSWORD: undefined };
const kept = ({ cwd }, name) => readFileSync(join(cwd, '.lockstep', name), 'utf8').trim();

test('the first start makes secrets that last and that only their owner can read', async (t) => {
  const options = { env: NO_PASSWORD, cwd: temporaryFolder() };
  const first = await serve(t, NOTES_FLAGS, options);
  const login = { password: kept(first, 'admin-password'), hostKey: kept(first, 'host-key.pub') };
  await (await first.connect(login)).editConfig(note('kept'));
  const second = await lockstep(['serve', '--port', 0, ...NOTES_FLAGS], options);
  assert.equal(second.status, 1);
  assert.match(second.stderr, /^the data folder .lockstep is in use by process \d+; .*\n$/);

  const { stdout, stderr } = await first.kill();
  assert.equal(stdout, `listening on 127.0.0.1:${first.port}\n`);
  assert.match(stderr, /the password in .lockstep\/admin-password/);
  assert.ok(!stderr.includes(login.password));
  for (const name of readdirSync(first.cwd, { recursive: true })) {
    assert.equal(statSync(join(first.cwd, name)).mode & 0o077, 0, name);
  }
  const again = await serve(t, NOTES_FLAGS, options);
  assert.deepEqual(await noteNames(await again.connect(login)), ['kept']);
  await assert.rejects(again.connect({ password: '' }), { reason: 'login' });
});

test('an empty folder is closed to others, but one with their files is only warned of', async (t) => {
  for (const [files, mode] of [
    [{}, 0o700],
    [{ theirs: '' }, 0o755],
  ]) {
    const data = temporaryFolder(files);
    chmodSync(data, 0o755);
    const { stderr } = await (await serve(t, [...NOTES_FLAGS, '--data', data])).stop();
    assert.equal(statSync(data).mode & 0o777, mode);
    assert.equal(stderr.includes('other users can look into'), mode === 0o755);
  }
});

test('a server in memory writes only a password that it had to make up', async (t) => {
  const given = await serve(t, [...NOTES_FLAGS, '--memory']);
  await (await given.connect()).editConfig(note('gone'));
  assert.deepEqual(readdirSync(given.cwd), []);
  const generated = await serve(t, [...NOTES_FLAGS, '--memory'], { env: NO_PASSWORD });
  await generated.connect({ password: kept(generated, 'admin-password') });
  assert.ok(!readdirSync(join(generated.cwd, '.lockstep')).includes('store.mdb'));
});

test('flags win over variables, which win over the settings file', async (t) => {
  const port = await freePort(4);
  const settings = {
    port,
    memory: true,
    mpls: false,
    yang: [NOTES_YANG],
    init: ['file.xml'],
    devices: [{ name: 'pe1' }],
  };
  const cwd = temporaryFolder({
    'etc/lab.json': JSON.stringify(settings),
    'etc/file.xml': note('file'),
    'variable.xml': note('variable'),
    'flag.xml': note('flag'),
  });
  const variables = {
    LOCKSTEP_CONFIG: 'etc/lab.json',
    LOCKSTEP_PORT: port + 1,
    LOCKSTEP_INIT: 'variable.xml',
  };
  const flags = ['--port', port + 2, '--init', 'flag.xml', '--devices', 2, '--data', 'data'];
  for (const [args, env, ports, name] of [
    [['--config', 'etc/lab.json'], { LOCKSTEP_PORT: '' }, [port], 'file'],
    [[], variables, [port + 1], 'variable'],
    [flags, variables, [port + 2, port + 3], 'flag'],
  ]) {
    const server = await serve(t, args, { cwd, env, ownPort: true, devices: ports.length });
    assert.deepEqual([server.ports, await noteNames(await server.connect())], [ports, [name]]);
    assert.match((await server.stop()).stderr, /"device":"pe1"/);
    assert.equal(readdirSync(cwd).includes('data'), args === flags);
  }
});

test('a plug-in neither ends the server with a stray error nor keeps it from stopping', async (t) => {
  const cwd = temporaryFolder({
    'careless.mjs': `setInterval(() => {}, 1000);
      export default { name: 'careless', stop: () => console.log('stopped'), commit() {
        setTimeout(() => { throw new Error('from a timer'); });
        Promise.reject(new Error('from a promise'));
      } };`,
  });
  const server = await serve(t, [...NOTES_FLAGS, '--plugin', 'careless.mjs'], { cwd });
  const client = await server.connect();
  await client.editConfig(note('a'));
  await Promise.all([server.logs(/from a timer/), server.logs(/from a promise/)]);
  assert.deepEqual(await noteNames(client), ['a']);
  const { status, stdout, stderr } = await server.stop();
  assert.deepEqual([status, stdout.endsWith('stopped\n')], [0, true]);
  assert.ok(!stderr.includes(PASSWORD));
  assert.ok(
    stderr
      .trim()
      .split('\n')
      .map(JSON.parse)
      .some(({ message }) => message === 'stopping on SIGTERM'),
  );
});

test('SIGHUP takes up changed faults, and survives a broken file', async (t) => {
  const cwd = temporaryFolder({ 'lab.yaml': 'memory: true' });
  const server = await serve(t, [...NOTES_FLAGS, '--config', 'lab.yaml'], { cwd });
  const client = await server.connect();
  for (const [text, logged] of [
    ['faults: [{ rpc: lock, action: refuse, errorTag: in-use }]', /read the faults/],
    ['fault: []', /lab.yaml:1: unknown key/],
  ]) {
    writeFileSync(join(cwd, 'lab.yaml'), text);
    server.child.kill('SIGHUP');
    await server.logs(logged);
    await assert.rejects(client.lock(), { tag: 'in-use' });
  }
});

test('what keeps a server from starting is told in one line', async (t) => {
  const { port } = await serve(t, [...NOTES_FLAGS, '--memory']);
  const cwd = temporaryFolder({
    file: '',
    'six.xml': note('a', '<stars>6</stars>'),
    'keys/host-key': 'x',
  });
  for (const [args, status, line, env] of [
    [
      ['--port', port],
      1,
      /^cannot listen on 127.0.0.1:\d+: the port is already in use; .* --port$/,
    ],
    [['--port', port], 1, /^cannot listen on .*--port$/, { LOCKSTEP_PASSWORD: undefined }],
    [['--http-port', port], 1, /already in use; .* --http-port$/],
    [['--config', 'none.yaml'], 1, /^none.yaml: no such file/],
    [['--init', 'none.xml'], 1, /^none.xml: no such file/],
    [['--init', 'six.xml'], 1, /^the initial configuration is refused: .*stars/],
    [['--data', 'file'], 1, /^cannot use file as the data folder: /],
    [['--data', 'keys'], 1, /^keys\/host-key: the host key is not/],
    [['--snmp-port', 0], 1, /no default community/],
    [['--memory', '--data', 'x'], 2, /cannot be used with/],
    [['--port', '80a'], 2, /whole number from 0 to 65535/],
    [['--devics', 2], 2, /Did you mean --devices/],
    [
      [],
      2,
      /^LOCKSTEP_BOOT cannot be "cold". Give one of running, startup.$/,
      { LOCKSTEP_BOOT: 'cold' },
    ],
  ]) {
    const result = await lockstep(['serve', '--port', 0, ...NOTES_FLAGS, ...args], { cwd, env });
    assert.deepEqual([result.status, result.stdout], [status, ''], result.stderr);
    assert.match(result.stderr.trim(), line);
  }
});
