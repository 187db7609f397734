// The SSH libraries under the NETCONF clients that people use.
import assert from 'node:assert/strict';
import { execFile, execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { needs, skipUnless } from '../../support/needs.js';
import { sshServer } from '../../support/ssh-server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const PYTHON = '/usr/bin/python3';
const run = promisify(execFile);

async function openSsh({ port, hostKey }, flags, input) {
  const knownHosts = join(temporaryFolder({ known: `[127.0.0.1]:${port} ${hostKey}\n` }), 'known');
  const settings = [`UserKnownHostsFile=${knownHosts}`, 'BatchMode=yes', 'IdentitiesOnly=yes'];
  const target = ['-F', 'none', '-p', port, 'alice@127.0.0.1', '-s', 'netconf'];
  const all = [...settings.flatMap((setting) => ['-o', setting]), ...flags, ...target];
  const result = run('ssh', all, { maxBuffer: Infinity });
  result.child.stdin.on('error', () => {}).end(input);
  return (await result).stdout;
}

function newKey(type) {
  const file = join(temporaryFolder(), 'key');
  execFileSync('ssh-keygen', ['-q', '-N', '', '-t', type, '-f', file]);
  return { file, line: readFileSync(`${file}.pub`, 'utf8') };
}

for (const type of ['ed25519', 'ecdsa', 'rsa']) {
  test(`OpenSSH logs in with an ${type} key`, needs('ssh', 'ssh-keygen'), async (t) => {
    const { file, line } = newKey(type);
    const server = await sshServer(t, { keys: [line] });
    assert.equal(await openSsh(server, ['-i', file], 'a]]>]]>'), 'a]]>]]>');
    if (type !== 'rsa') return;
    const sha1 = ['-i', file, '-o', 'PubkeyAcceptedAlgorithms=ssh-rsa'];
    await assert.rejects(openSsh(server, sha1, ''), /Permission denied/);
  });
}

test('OpenSSH may ask for a terminal, and exchange keys again midway', needs('ssh'), async (t) => {
  const { file, line } = newKey('ed25519');
  const input = `${'x'.repeat(1e6)}]]>]]>`.repeat(8);
  const flags = ['-tt', '-i', file, '-o', 'RekeyLimit=1M'];
  assert.ok((await openSsh(await sshServer(t, { keys: [line] }), flags, input)) === input);
});

const hasParamiko = spawnSync(PYTHON, ['-c', 'import paramiko']).status === 0;
const needsParamiko = skipUnless(hasParamiko, 'paramiko');

/** What comes back through a session, once the Python in `login` has logged `transport` in. */
async function paramiko({ port }, login) {
  const script = `import paramiko, contextlib
transport = paramiko.Transport(('127.0.0.1', ${port}))
transport.start_client()
${login}
channel = transport.open_session()
channel.invoke_subsystem('netconf')
channel.sendall(b'a]]>]]>')
print(channel.recv(100).decode(), end='')`;
  return (await run(PYTHON, ['-c', script])).stdout;
}

test('paramiko logs in after keys and a password that are refused', needsParamiko, async (t) => {
  const login = `for _ in range(8):
    with contextlib.suppress(paramiko.AuthenticationException):
        transport.auth_publickey('alice', paramiko.ECDSAKey.generate())
with contextlib.suppress(paramiko.AuthenticationException):
    transport.auth_password('alice', 'a slip')
transport.auth_password('alice', 'secret')`;
  assert.equal(await paramiko(await sshServer(t), login), 'a]]>]]>');
});

for (const [type, kind] of Object.entries({ ed25519: 'Ed25519', ecdsa: 'ECDSA', rsa: 'RSA' })) {
  const options = hasParamiko ? needs('ssh-keygen') : needsParamiko;
  test(`paramiko logs in with an ${type} key`, options, async (t) => {
    const { file, line } = newKey(type);
    const login = `transport.auth_publickey('alice', paramiko.${kind}Key(filename='${file}'))`;
    assert.equal(await paramiko(await sshServer(t, { keys: [line] }), login), 'a]]>]]>');
  });
}
