import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { repoPath } from './needs.js';
import { PASSWORD } from './server.js';
import { temporaryFolder } from './temporary-folder.js';

/** Runs a playbook of `examples/ansible`, which must succeed, and gives what it printed. */
export async function play(playbook, variables, environment = {}) {
  const home = temporaryFolder();
  // Ansible refuses pipes that do not block.
  const output = openSync(join(home, 'output'), 'w');
  const extra = { ...variables, ansible_python_interpreter: '/usr/bin/python3' };
  const args = [...playbook, '-e', JSON.stringify(extra)];
  const child = spawn('ansible-playbook', args, {
    cwd: repoPath('examples', 'ansible'),
    env: {
      ...{ PATH: process.env.PATH, HOME: home, LC_ALL: 'C.UTF-8' },
      ...{ LOCKSTEP_PASSWORD: PASSWORD, ANSIBLE_HOST_KEY_CHECKING: 'false', ...environment },
    },
    stdio: ['ignore', output, output],
  });
  const [status] = await once(child, 'close');
  const printed = readFileSync(join(home, 'output'), 'utf8');
  assert.equal(status, 0, printed);
  return printed;
}
