// Runs every test file, or those under the paths given: `npm test -- test/models/yang`.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { installNcclient } from './install-ncclient.js';

function testFiles(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { recursive: true })
    .filter((name) => name.endsWith('.test.js'))
    .map((name) => join(path, name))
    .sort();
}

installNcclient();

const paths = process.argv.length > 2 ? process.argv.slice(2) : ['test'];
const flags = ['--test', '--test-reporter=spec', '--test-concurrency=2'];
// A file that hangs fails, and the others still run. The soak's are meant to be long.
if (!process.env.LOCKSTEP_SOAK) flags.push(`--test-timeout=${20 * 60_000}`);
const { status } = spawnSync(process.execPath, [...flags, ...paths.flatMap(testFiles)], {
  stdio: 'inherit',
});
process.exit(status ?? 1);
