// `node bench/cold.js`: a server's first requests, which the main benchmark leaves out as warm-up.
import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import { wholeNumber } from '../dist/cli/options/arguments.js';
import { connect, startServer } from '../dist/index.js';
import { HISTORY } from '../dist/network/client/protocol.js';
import { element, leaf } from '../dist/network/client/requests.js';
import { temporaryFolder } from '../test/support/temporary-folder.js';
import { lsps } from './data/lsps.js';
import { range } from './data/xml.js';
import { expectAll, expectOk, expectOne } from './measure/checks.js';
import { median } from './measure/sample.js';
import { write } from './measure/steps.js';
import { duration, formatCount, table, verdict } from './report/format.js';
import { describeMachine } from './report/machine.js';
import { startLockstep } from './servers/lockstep.js';

const FEW = 5;
const PAUSE_MS = 3000;

const { size, starts } = new Command('node bench/cold.js')
  .description('Times the first requests after a start.')
  .option('--size <n>', 'the LSPs of the large device', wholeNumber(10, 999_000), 100_000)
  .option('--starts <n>', 'how often a small device is started', wholeNumber(1, 100), 5)
  .parse()
  .opts();

const figures = new Map();

/** Times `run` as one sample of `step`, whose target is `mostMs`. */
async function timed(step, run, mostMs) {
  const start = performance.now();
  const result = await run();
  record(step, performance.now() - start, mostMs);
  return result;
}

function record(step, ms, mostMs) {
  figures.set(step, { mostMs, times: [...(figures.get(step)?.times ?? []), ms] });
}

/** Gives `use` a session to each device of a new `lockstep serve`. */
async function withServer(options, use) {
  const server = await startLockstep([], options);
  const clients = [];
  try {
    for (const port of server.ports) clients.push(await connect({ ...server.login, port }));
    await use(...clients);
  } finally {
    for (const client of clients) client.destroy();
    await server.stop();
  }
}

const edit = async (step, client, config, mostMs) =>
  expectOk(await timed(step, () => write(client, config), mostMs));

async function firstRequests(client) {
  await edit('first edit after a start, 10 LSPs', client, lsps.load(range(1, 10)));
  for (const n of range(11, 10 + FEW)) await edit(`the next ${FEW} edits`, client, lsps.add(n));
  for (const n of range(1, FEW)) {
    const read = () => client.getConfig({ filter: lsps.filterOne(n) });
    expectOne(await timed(`the first ${FEW} keyed reads`, read), lsps, n);
  }
}

async function firstLoad(client) {
  const count = size / 10;
  const step = `load ${formatCount(count)} LSPs after a start`;
  await edit(step, client, lsps.load(range(1, count)));
  expectAll(await client.getConfig({ filter: lsps.filterAll }), lsps, count);
}

async function startAndRead() {
  const server = await startServer();
  const client = await server.connect();
  await client.getConfig();
  return () => client.close().finally(() => server.close());
}

/** The slowest one-LSP commit on `other` while `busy` is under way. */
async function longestCommit(step, busy, other) {
  let [isBusy, longest] = [true, 0];
  const commitAll = async () => {
    for (let n = 0; isBusy; n++) {
      const start = performance.now();
      expectOk(await write(other, n % 2 === 0 ? lsps.add(2) : lsps.remove(2)));
      longest = Math.max(longest, performance.now() - start);
      await sleep(10);
    }
  };
  await Promise.all([busy.finally(() => (isBusy = false)), commitAll()]);
  record(step, longest, 500);
}

async function largeDevice() {
  const fleet = { folder: temporaryFolder(), devices: 2 };
  const stored = `${formatCount(size)} LSPs`;
  await withServer(fleet, (large) => write(large, lsps.load(range(1, size))));
  await withServer(fleet, (large) =>
    edit(`first commit, straight after a restart with ${stored}`, large, lsps.add(size + 1), 50),
  );
  await withServer(fleet, async (large, other) => {
    await sleep(PAUSE_MS);
    await edit(`the same, ${duration(PAUSE_MS)} after it`, large, lsps.add(size + 2), 50);
    await write(other, lsps.add(1));
    const during = (what) => `longest commit on another device while ${stored} are ${what}`;
    await longestCommit(during('deleted'), write(large, lsps.clear), other);
    // The load and the two additions were commits 1 to 3.
    const rollback = element('rollback', leaf('commit', 3), HISTORY);
    await longestCommit(during('brought back by a rollback'), large.rpc(rollback), other);
    expectOne(await large.getConfig({ filter: lsps.filterOne(size) }), lsps, size);
  });
}

// Leaving through `exit` stops the servers and removes their folders.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

for (let round = 0; round < starts; round++) await withServer({}, firstRequests);
await withServer({}, firstLoad);
const stopFirst = await startAndRead();
await stopFirst();
const stopSecond = await timed('a second startServer(), connect and read', startAndRead, 50);
await stopSecond();
await largeDevice();

const rows = [...figures].map(([step, { times, mostMs }]) => {
  const ms = median(times);
  const target = mostMs && `${duration(mostMs)}: ${verdict(ms, () => ms <= mostMs)}`;
  return [step, duration(ms), target ?? ''];
});
console.log([describeMachine(), table([['step', 'Lockstep', 'at most'], ...rows])].join('\n\n'));
