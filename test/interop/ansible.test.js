import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { needs, repoPath } from '../support/needs.js';
import { connectTo, PASSWORD, startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

async function play({ port }, ...flags) {
  const home = temporaryFolder();
  // Ansible refuses pipes that do not block.
  const output = openSync(join(home, 'output'), 'w');
  const variables = { ansible_port: port, ansible_python_interpreter: '/usr/bin/python3' };
  const args = ['-i', 'inventory.yml', 'playbook.yml', '-e', JSON.stringify(variables), ...flags];
  const child = spawn('ansible-playbook', args, {
    cwd: repoPath('examples', 'ansible'),
    env: {
      ...{ PATH: process.env.PATH, HOME: home, LC_ALL: 'C.UTF-8' },
      ...{ LOCKSTEP_PASSWORD: PASSWORD, ANSIBLE_HOST_KEY_CHECKING: 'false' },
    },
    stdio: ['ignore', output, output],
  });
  const [status] = await once(child, 'close');
  const printed = readFileSync(join(home, 'output'), 'utf8');
  assert.equal(status, 0, printed);
  return printed;
}

test(
  'the example playbook checks, changes, then changes nothing',
  needs('ansible-playbook'),
  async (t) => {
    const server = await startDevice(t);
    const client = await connectTo(server);
    t.after(() => client.close());

    const checked = await play(server, '--check', '--diff');
    assert.match(checked, /^\+.*<mplsInSegmentLabel>/m);
    assert.match(checked, /changed=1/);
    assert.doesNotMatch((await client.getConfig()).text, /mplsXCEntry/);

    const applied = await play(server);
    assert.match(applied, /changed=1/);
    assert.match(applied, /"cross-connects": \[\s*"up"/);

    const repeated = await play(server);
    assert.match(repeated, /changed=0/);
    assert.match(repeated, /"latest-commit": \[\s*"1"/);
  },
);
