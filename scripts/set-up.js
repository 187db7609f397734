// Installs and builds whatever is missing or stale, so that `npm start` works on a fresh clone.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleCommand } from './bundle-command.js';
import { bundleConsole } from './bundle-console.js';
import { bypassIndexes } from './bypass-indexes.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const COMPILER = 'node_modules/typescript/bin/tsc';
const COMMAND = 'dist/cli/main.js';
const BUILD_STAMP = 'dist/.built';

const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

function run(command, args, options) {
  // Standard output belongs to the command that follows: `serve` prints its address there.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function installIsStale() {
  return (
    !existsSync(COMPILER) ||
    modified('package-lock.json') > modified('node_modules/.package-lock.json') + 1000
  );
}

function buildIsStale() {
  const sources = readdirSync('src', { recursive: true }).map((name) => join('src', name));
  const built = modified(BUILD_STAMP);
  const schemas = readdirSync('schemas').map((name) => join('schemas', name));
  return ['tsconfig.json', 'src', ...sources, ...schemas].some((path) => modified(path) > built);
}

const npm = (...args) => run('npm', args, { shell: process.platform === 'win32' });

if (!process.argv.includes('--installed')) {
  if (installIsStale()) npm('ci', '--include=dev');
} else if (!existsSync(COMPILER) && buildIsStale()) {
  // npm leaves the compiler out of a global or a production install, and still asks for a build.
  npm('install', '--include=dev', '--global=false', '--no-save', '--ignore-scripts');
}

if (buildIsStale()) {
  rmSync('dist', { recursive: true, force: true });
  run(process.execPath, [COMPILER]);
  bypassIndexes('dist');
  await bundleCommand(COMMAND);
  await bundleConsole();
  chmodSync(COMMAND, 0o755);
  writeFileSync(BUILD_STAMP, '');
}
