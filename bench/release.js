// `node bench/release.js FOLDER HELLO`: how fast and small a release starts, beside yanglint.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { Command } from 'commander';
import { readPlatform } from '../dist/models/yang/platform/read-platform.js';
import { findCommand } from '../test/support/needs.js';
import { spawnLockstep } from '../test/support/server.js';
import { temporaryFolder } from '../test/support/temporary-folder.js';
import { median } from './measure/sample.js';
import { duration, memory, table } from './report/format.js';
import { describeMachine } from './report/machine.js';

const program = new Command('node bench/release.js')
  .description("Times the start of a maker's release, and yanglint on the same modules.")
  .argument('<folder>', 'the release')
  .argument('<platform>', 'a hello or YANG library that lists its modules')
  .option('--only <prefix>', 'compare on the modules with such names', 'Cisco-IOS-XR-')
  .option('--rounds <n>', 'how often each is started', Number, 3)
  .option('--yanglint <command>', 'the yanglint to run', findCommand('yanglint'))
  .parse();
const [folder, platform] = program.args.map((path) => resolve(path));
const { only, rounds, yanglint } = program.opts();

/** In MiB. Linux only. */
function peakMemory(pid) {
  return (
    Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024
  );
}

async function startLockstep(args, cache, devices = 1) {
  const begun = performance.now();
  const serve = ['serve', '--memory', '--port', 0, '--devices', devices, ...args];
  const { child, output, ended } = spawnLockstep(serve, { env: { XDG_CACHE_HOME: cache } });
  const ready = new Promise((done) => {
    child.stdout.on('data', () => output.stdout.split('\n').length > devices && done(true));
  });
  if ((await Promise.race([ready, ended])) !== true) throw new Error(output.stderr);
  const figures = { ms: performance.now() - begun, peak: peakMemory(child.pid) };
  child.kill();
  await ended;
  return figures;
}

async function runYanglint(files) {
  const begun = performance.now();
  const child = spawn(yanglint, ['-p', folder, ...files], { stdio: ['ignore', 'ignore', 'pipe'] });
  let [stderr, peak] = ['', 0];
  child.stderr.on('data', (text) => (stderr += text));
  const poll = setInterval(() => (peak = Math.max(peak, peakMemory(child.pid))), 20);
  child.on('exit', () => clearInterval(poll));
  const [status] = await once(child, 'close');
  return { ms: performance.now() - begun, peak, failure: status === 0 ? undefined : stderr };
}

/** yanglint stops at the first module that it refuses, and names that one last. */
async function takenByYanglint(files) {
  const { failure } = await runYanglint(files);
  if (failure === undefined) return files;
  const lastMention = (file) => failure.lastIndexOf(`${basename(file, '.yang')}`);
  const refused = files.reduce((a, b) => (lastMention(b) > lastMention(a) ? b : a));
  if (lastMention(refused) < 0) throw new Error(failure);
  console.error(`yanglint refuses ${basename(refused)}, so neither is given it`);
  return takenByYanglint(files.filter((file) => file !== refused));
}

async function row(title, measure) {
  const runs = [];
  for (let round = 0; round < rounds; round++) runs.push(await measure());
  const [ms, peak] = ['ms', 'peak'].map((key) => median(runs.map((run) => run[key])));
  return [title, duration(ms), memory(peak)];
}

async function rowsOfLockstep(title, args) {
  let cache;
  return [
    await row(`${title}, first start`, () => startLockstep(args, (cache = temporaryFolder()))),
    await row(`${title}, later start`, () => startLockstep(args, cache)),
    await row(`${title}, 100 devices`, () => startLockstep(args, cache, 100)),
  ];
}

const machine = describeMachine();
const listed = readPlatform(platform)
  .modules.filter(({ name }) => name.startsWith(only) && !/sysadmin|deviations/.test(name))
  .map(({ name }) => join(folder, `${name}.yang`))
  .filter((file) => existsSync(file))
  .sort();
const files = yanglint ? await takenByYanglint(listed) : listed;
const strict = ['--no-mpls', ...files.flatMap((file) => ['--yang', file])];
const version = yanglint && execFileSync(yanglint, ['--version'], { encoding: 'utf8' }).trim();
const rows = [
  ...(yanglint ? [await row(`${version}, ${files.length} modules`, () => runYanglint(files))] : []),
  ...(await rowsOfLockstep(`Lockstep, ${files.length} modules`, strict)),
  ...(await rowsOfLockstep('Lockstep, `--like`', ['--yang', folder, '--like', platform])),
];
console.log(`${machine}\n\n${table([['start', 'until ready', 'peak memory'], ...rows])}`);
