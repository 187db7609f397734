import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { repoPath } from '../support/needs.js';
import { lockstep } from '../support/server.js';

test('every command has examples in its help, and a line in the manual', async () => {
  const manual = readFileSync(repoPath('docs', 'cli.md'), 'utf8');
  const { stdout } = await lockstep(['--help']);
  const commands = /Commands:\n(.*?)\n {2}help/s.exec(stdout)[1].match(/(?<=^ {2})\w+/gm);
  assert.ok(commands.includes('serve'));
  for (const command of commands) {
    const help = await lockstep([command, '--help']);
    assert.equal(help.status, 0);
    assert.match(help.stdout, new RegExp(`Examples?:\n[^]*lockstep ${command}`));
    assert.match(manual, new RegExp(`^\\| [^|]*\`${command}\``, 'm'));
  }
});

test('wrong usage ends with status 2', async () => {
  for (const args of [[], ['sevre'], ['backup'], ['user']]) {
    const { status, stdout } = await lockstep(args);
    assert.deepEqual([status, stdout], [2, ''], args.join(' '));
  }
});

test('--version is that of the package', async () => {
  const { version } = JSON.parse(readFileSync(repoPath('package.json'), 'utf8'));
  assert.equal((await lockstep(['--version'])).stdout, `${version}\n`);
});
