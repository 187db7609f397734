// Runs the commands of docs/services.md, and compares what they print.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { eventually } from '../../support/eventually.js';
import { freePort } from '../../support/free-port.js';
import { repoPath } from '../../support/needs.js';
import { spawnLockstep } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const GUIDE = readFileSync(repoPath('docs', 'services.md'), 'utf8');

const blocks = (language) =>
  GUIDE.match(new RegExp(`(?<=\`\`\`${language}\\n).*?(?=\`\`\`)`, 'gs'));

test('every command in the guide prints what it shows', async (t) => {
  const port = await freePort(3);
  const plan = blocks('yaml')[0].replace(/\b830(\d)\b/g, (_, offset) => port + Number(offset));
  const cwd = temporaryFolder({ 'plan.yaml': plan });
  const steps = blocks('console').join('').split(/^\$ /m).slice(1);
  assert.ok(steps.length > 5);
  for (const step of steps) {
    const [, command, shown] = /^(.*)\n([^]*)$/.exec(step);
    if (!command.startsWith('lockstep ')) {
      execFileSync('sh', ['-c', command], { cwd });
      continue;
    }
    const env = { LOCKSTEP_PASSWORD: undefined, HOME: cwd };
    const { child, output, ended } = spawnLockstep(command.split(' ').slice(1), { cwd, env });
    t.after(() => child.kill('SIGKILL'));
    if (!command.includes('lab up')) await ended;
    else await eventually(() => output.stdout.includes(shown) || child.exitCode !== null);
    assert.ok(output.stdout.includes(shown), `${command}\n${output.stdout}${output.stderr}`);
  }
});
