// Runs the files of docs/testing-in-ci.md against the release that it names.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, openSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { needs, repoPath, skipUnless } from '../support/needs.js';
import { releaseFolder } from '../support/releases.js';
import { LOCKSTEP } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const GUIDE = readFileSync(repoPath('docs', 'testing-in-ci.md'), 'utf8');
/** A paragraph that names a file, and the block that follows it. */
const FILE = /`([\w-]+\.(?:py|ya?ml|sh))`[^\n]*\n\n```\w+\n(.*?)```/gs;

const python = ['/usr/bin/python3', 'python3'].find(
  (command) => spawnSync(command, ['-c', 'import ncclient, pytest']).status === 0,
);

let project;

function makeProject() {
  const files = Object.fromEntries(
    Array.from(GUIDE.matchAll(FILE), ([, name, text]) => [name, text]),
  );
  const launcher = `#!/bin/sh\nexec "${process.execPath}" "${LOCKSTEP}" "$@"\n`;
  const folder = temporaryFolder({ ...files, 'bin/lockstep': launcher });
  chmodSync(join(folder, 'bin', 'lockstep'), 0o755);
  symlinkSync(releaseFolder('xr-2441'), join(folder, 'models'));
  return folder;
}

async function run(command, ...args) {
  const cwd = (project ??= makeProject());
  // Ansible refuses pipes that do not block.
  const output = openSync(join(cwd, 'output'), 'w');
  const PATH = [join(cwd, 'bin'), process.env.PATH].join(delimiter);
  const env = {
    PATH,
    HOME: cwd,
    LC_ALL: 'C.UTF-8',
    ANSIBLE_PYTHON_INTERPRETER: '/usr/bin/python3',
  };
  const [status] = await once(
    spawn(command, args, { cwd, env, stdio: ['ignore', output, output] }),
    'close',
  );
  const printed = readFileSync(join(cwd, 'output'), 'utf8');
  assert.equal(status, 0, printed);
  return printed;
}

test(
  "the guide's pytest run passes",
  { ...needs('shared', 'xz'), ...skipUnless(python, 'pytest') },
  async () => {
    assert.match(await run(python, '-m', 'pytest'), /2 passed/);
  },
);

test("the guide's playbook passes", needs('shared', 'xz', 'ansible-playbook'), async () => {
  assert.match(await run('bash', 'run-playbook.sh'), /ok=2 +changed=1/);
});
