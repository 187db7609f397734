// Runs the files of docs/testing-in-ci.md against the release that it names.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { projectOf, readGuide } from '../support/guide.js';
import { needs, skipUnless } from '../support/needs.js';
import { note, noteNames, NOTES_MODELS } from '../support/notes.js';
import { releaseFolder } from '../support/releases.js';
import { lockstep, PASSWORD, serve, startDevice } from '../support/server.js';

const GUIDE = readGuide('testing-in-ci.md');

const python = ['/usr/bin/python3', 'python3'].find(
  (command) => spawnSync(command, ['-c', 'import ncclient, pytest']).status === 0,
);

let project;

function makeProject() {
  const made = projectOf(GUIDE);
  symlinkSync(releaseFolder('xr-2441'), join(made.cwd, 'models'));
  made.env.ANSIBLE_PYTHON_INTERPRETER = '/usr/bin/python3';
  return made;
}

async function run(command, ...args) {
  const { cwd, env } = (project ??= makeProject());
  // Ansible refuses pipes that do not block.
  const output = openSync(join(cwd, 'output'), 'w');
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
  // Through a pipe, as in a CI job.
  const piped = ['-o', 'pipefail', '-c', 'bash run-playbook.sh 2>&1 | cat'];
  assert.match(await run('bash', ...piped), /ok=2 +changed=1/);
});

test("the guide's commands clone a live router, and serve its twin", async (t) => {
  const router = await startDevice(t, NOTES_MODELS);
  const client = await router.connect();
  await client.editConfig(note('kept'));
  const [cloning, serving] = GUIDE.match(/(?<=^lockstep )(import|serve) .*/gm).map((command) =>
    command.replace('ops@192.0.2.1:830', `admin@127.0.0.1:${router.port}`).split(' '),
  );
  const { cwd } = projectOf(GUIDE);
  const options = { cwd, env: { HOME: cwd, LOCKSTEP_PASSWORD: PASSWORD } };

  const { status, stderr } = await lockstep(cloning, options);
  assert.equal(status, 0, stderr);
  await router.close();

  const twin = await serve(t, serving.slice(1), options);
  assert.deepEqual(await noteNames(await twin.connect()), ['kept']);
  assert.doesNotMatch(twin.output.stderr, /warn/);
});
