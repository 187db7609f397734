import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { needs, repoPath } from '../support/needs.js';
import { PASSWORD, startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const config = (options) => ({ 'junipernetworks.junos.junos_config': options });
const TASKS = [
  config({ lines: ['set system host-name r1'], comment: 'by ansible' }),
  config({ lines: ['set system host-name r1'] }),
  { 'junipernetworks.junos.junos_facts': {} },
];

test("Ansible's Junos modules work on that personality", needs('ansible-playbook'), async (t) => {
  const yang = [repoPath('test', 'fixtures', 'junos-like')];
  const server = await startDevice(t, { mpls: false, yang, personality: 'junos' });
  const vars = {
    ansible_connection: 'ansible.netcommon.netconf',
    ansible_network_os: 'junipernetworks.junos.junos',
    ansible_python_interpreter: '/usr/bin/python3',
    ...{ ansible_port: server.port, ansible_user: 'admin', ansible_password: PASSWORD },
  };
  const playbook = [{ hosts: 'all', gather_facts: false, vars, tasks: TASKS }];
  const home = temporaryFolder({ 'play.json': JSON.stringify(playbook) });
  // Ansible refuses pipes that do not block.
  const output = openSync(join(home, 'output'), 'w');
  const child = spawn('ansible-playbook', ['-i', '127.0.0.1,', '--diff', 'play.json'], {
    cwd: home,
    env: {
      PATH: process.env.PATH,
      HOME: home,
      LC_ALL: 'C.UTF-8',
      ANSIBLE_HOST_KEY_CHECKING: 'false',
    },
    stdio: ['ignore', output, output],
  });
  const [status] = await once(child, 'close');
  const printed = readFileSync(join(home, 'output'), 'utf8');
  assert.equal(status, 0, printed);
  assert.match(printed, /^\+ +host-name r1;.*ok=3 +changed=1/ms);
  const history = await (await server.connect()).rpc('<get-history xmlns="urn:lockstep:history"/>');
  assert.match(history.text, /<comment>by ansible</);
});
