import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { repoPath } from '../support/needs.js';

test('the public API is as recorded (if the change is meant, run: npm run api)', () => {
  const present = execFileSync(process.execPath, [repoPath('scripts', 'public-api.js')]).toString();
  assert.equal(present, readFileSync(repoPath('test', 'package', 'public-api.txt'), 'utf8'));
});
