// Runs the unittest files in ncclient/, and reports each of their tests as one of ours.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { findNcclientPython } from '../../scripts/install-ncclient.js';
import { needs, repoPath, skipUnless } from '../support/needs.js';

const FOLDER = repoPath('test', 'interop', 'ncclient');
const NEEDS = { test_main_job: ['shared'], test_discovery: ['yanglint'] };

const python = findNcclientPython();

for (const file of readdirSync(FOLDER).filter((name) => name.startsWith('test_'))) {
  const suite = file.replace('.py', '');
  const options = { ...skipUnless(python, 'ncclient'), ...needs(...(NEEDS[suite] ?? [])) };
  test(`ncclient: ${suite}`, options, async (t) => {
    const { stdout } = await promisify(execFile)(python, ['-B', 'report.py', suite], {
      cwd: FOLDER,
      env: { ...process.env, NODE: process.execPath },
    });
    const results = JSON.parse(stdout);
    assert.notEqual(results.length, 0);
    for (const { name, failure } of results) {
      await t.test(name, () => assert.ok(!failure, failure));
    }
  });
}
