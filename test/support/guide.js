// Follows a guide under docs/ as a reader would: saves its files, and runs its commands.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { eventually } from './eventually.js';
import { freePort } from './free-port.js';
import { repoPath } from './needs.js';
import { LOCKSTEP } from './server.js';
import { temporaryFolder } from './temporary-folder.js';

/** A paragraph that names a file, and the block that follows it. */
const FILE =
  /`([\w.-]+\.(?:py|ya?ml|sh|liquid|yang|xml|mjs))`[^\n]*\n\n```(?!console)\w+\n(.*?)```/gs;
const RUN_ID = /(?<=^run )(\w{8})[\w-]{28}$/m;

export const readGuide = (page) => readFileSync(repoPath('docs', page), 'utf8');

/** A folder with the guide's files and Lockstep installed, and the environment to work there. */
export function projectOf(guide) {
  const files = Array.from(guide.matchAll(FILE), ([, name, text]) => [name, text]);
  const launcher = `#!/bin/sh\nexec "${process.execPath}" "${LOCKSTEP}" "$@"\n`;
  const cwd = temporaryFolder({ ...Object.fromEntries(files), 'bin/lockstep': launcher });
  chmodSync(join(cwd, 'bin', 'lockstep'), 0o755);
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(repoPath(), join(cwd, 'node_modules', 'lockstep-netconf'));
  const PATH = [join(cwd, 'bin'), dirname(process.execPath), process.env.PATH].join(delimiter);
  return { cwd, env: { PATH, HOME: cwd, LC_ALL: 'C.UTF-8' } };
}

/** A server is left running once it says that it is ready. */
async function run(t, command, project, isServer) {
  const child = spawn('sh', ['-c', `exec ${command}`], project);
  t.after(() => child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  if (isServer)
    await eventually(() => output.stdout.includes('is ready\n') || child.exitCode !== null);
  else await once(child, 'close');
  return output.stdout + output.stderr;
}

/** Runs the commands of the `console` blocks in order. Each must print what is shown below it. */
export async function followGuide(t, page) {
  const port = await freePort(3);
  const guide = readGuide(page).replace(/\b830(\d)\b/g, (_, offset) => port + Number(offset));
  const project = projectOf(guide);
  const sessions = guide.match(/(?<=```console\n).*?(?=```)/gs);
  const steps = sessions.join('').split(/^\$ /m).slice(1);
  assert.ok(steps.length > 5);

  // A run's id differs each time, so later commands get the real one in place of the one shown.
  const runIds = new Map();
  for (const step of steps) {
    const [, written, shown] = /^(.*)\n([^]*)$/.exec(step);
    const command = written.replace(/\b\w{8}\b/g, (word) => runIds.get(word) ?? word);
    const printed = await run(t, command, project, shown.endsWith('is ready\n'));
    const withoutId = (text) => text.replace(RUN_ID, 'ID');
    assert.ok(withoutId(printed).includes(withoutId(shown)), `${command}\n${printed}`);
    if (RUN_ID.test(shown)) runIds.set(RUN_ID.exec(shown)[1], RUN_ID.exec(printed)[1]);
  }
}
