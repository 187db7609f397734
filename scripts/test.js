// Runs every test file, or those under the paths given: `npm test -- test/models/yang`.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { installNcclient } from './install-ncclient.js';

/** `--quick` runs the core in process, without its slowest property tests. */
const QUICK = ['base', 'models/yang', 'data', 'codec', 'device/access', 'device/datastore'];
const SLOW = /(model|incremental|property)\.test\.js$/;

function testFiles(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path, { recursive: true })
    .filter((name) => name.endsWith('.test.js'))
    .map((name) => join(path, name))
    .sort();
}

function chosenFiles(args) {
  if (args.includes('--quick')) {
    return QUICK.flatMap((part) => testFiles(join('test', part))).filter((it) => !SLOW.test(it));
  }
  installNcclient();
  return (args.length > 0 ? args : ['test']).flatMap(testFiles);
}

const files = chosenFiles(process.argv.slice(2));
const flags = ['--test', '--test-reporter=spec', '--test-concurrency=2'];
// A file that hangs fails, and the others still run. The soak's are meant to be long.
if (!process.env.LOCKSTEP_SOAK) flags.push(`--test-timeout=${20 * 60_000}`);
const { status } = spawnSync(process.execPath, [...flags, ...files], {
  stdio: 'inherit',
});
process.exit(status ?? 1);
