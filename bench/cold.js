// `node bench/cold.js`: a server's first requests, which the main benchmark leaves out as warm-up.
import { setTimeout as sleep } from 'node:timers/promises';
import { Command, Option } from 'commander';
import { wholeNumber } from '../dist/cli/options/arguments.js';
import { connect, startServer } from '../dist/index.js';
import { HISTORY } from '../dist/network/client/protocol.js';
import { element, leaf } from '../dist/network/client/requests.js';
import { temporaryFolder } from '../test/support/temporary-folder.js';
import { lsps } from './data/lsps.js';
import { range } from './data/xml.js';
import { expectOk, expectOne } from './measure/checks.js';
import { firstLoadOf, smallRequests } from './measure/first-requests.js';
import { median } from './measure/sample.js';
import { write } from './measure/steps.js';
import { withPeerOptions } from './peer-options.js';
import { duration, formatCount, table, times, verdict } from './report/format.js';
import { describeMachine } from './report/machine.js';
import { startLockstep, startLockstepInMemory } from './servers/lockstep.js';
import { withNewPeer } from './servers/peer.js';

const PAUSE_MS = 3000;

const command = withPeerOptions(new Command('node bench/cold.js'))
  .description('Times the first requests after a start.')
  .option('--peer-command <command>', 'starts the peer, and keeps running until it is stopped')
  .option('--size <n>', 'the LSPs of the large device', wholeNumber(10, 999_000), 100_000)
  .option('--starts <n>', 'how often each server is started for a step', wholeNumber(1, 100), 5)
  .addOption(new Option('--only <part>', 'one of the two tables').choices(['starts', 'alone']));
const options = command.parse().opts();
const { size, starts, only } = options;
if (Boolean(options.peer) !== Boolean(options.peerCommand))
  command.error('--peer and --peer-command go together');

/** The samples of one server, by step. */
class Times extends Map {
  record(step, ms) {
    this.set(step, [...(this.get(step) ?? []), ms]);
  }

  timed = async (step, run) => {
    const start = performance.now();
    const result = await run();
    this.record(step, performance.now() - start);
    return result;
  };
}

const [ours, inMemory, theirs, alone] = [new Times(), new Times(), new Times(), new Times()];

/** Gives `use` a session to each device of a new `lockstep serve`. */
async function withServer(setUp, use) {
  const server = await (setUp.inMemory ? startLockstepInMemory() : startLockstep([], setUp));
  const clients = [];
  try {
    for (const port of server.ports) clients.push(await connect({ ...server.login, port }));
    await use(...clients);
  } finally {
    for (const client of clients) client.destroy();
    await server.stop();
  }
}

const edit = async (title, client, config) =>
  expectOk(await alone.timed({ title, mostMs: 50 }, () => write(client, config)));

/** The servers take turns. The first round is not counted, since it warms the client up. */
async function onNewServers(requests) {
  for (let round = 0; round <= starts; round++) {
    const timerOf = (kept) => (round > 0 ? kept : new Times()).timed;
    await withServer({}, (client) => requests(client, timerOf(ours)));
    await withServer({ inMemory: true }, (client) => requests(client, timerOf(inMemory)));
    if (options.peer) await withNewPeer(options, (client) => requests(client, timerOf(theirs)));
  }
}

async function startAndRead() {
  const server = await startServer();
  const client = await server.connect();
  await client.getConfig();
  return () => client.close().finally(() => server.close());
}

/** The slowest one-LSP commit on `other` while `busy` is under way. */
async function longestCommit(title, busy, other) {
  let [isBusy, longest] = [true, 0];
  const commitAll = async () => {
    // This process first has to encode the large request, which is no wait of the server's making.
    await sleep(0);
    for (let n = 0; isBusy; n++) {
      const start = performance.now();
      expectOk(await write(other, n % 2 === 0 ? lsps.add(2) : lsps.remove(2)));
      longest = Math.max(longest, performance.now() - start);
      await sleep(10);
    }
  };
  await Promise.all([busy.finally(() => (isBusy = false)), commitAll()]);
  alone.record({ title, mostMs: 500 }, longest);
}

async function largeDevice() {
  const fleet = { folder: temporaryFolder(), devices: 2 };
  const stored = `${formatCount(size)} LSPs`;
  const during = (what) => `longest commit on another device while ${stored} are ${what}`;
  const load = lsps.load(range(1, size));
  await withServer(fleet, async (large, other) => {
    await write(other, lsps.add(1));
    await longestCommit(during('loaded'), write(large, load), other);
  });
  await withServer(fleet, (large) =>
    edit(`first commit, straight after a restart with ${stored}`, large, lsps.add(size + 1)),
  );
  await withServer(fleet, async (large, other) => {
    await sleep(PAUSE_MS);
    await edit(`the same, ${duration(PAUSE_MS)} after it`, large, lsps.add(size + 2));
    await longestCommit(during('deleted'), write(large, lsps.clear), other);
    // The load and the two additions were commits 1 to 3.
    const rollback = element('rollback', leaf('commit', 3), HISTORY);
    await longestCommit(during('brought back by a rollback'), large.rpc(rollback), other);
    expectOne(await large.getConfig({ filter: lsps.filterOne(size) }), lsps, size);
  });
}

// Leaving through `exit` stops the servers and removes their folders.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

async function startsTable() {
  await onNewServers(smallRequests);
  await onNewServers(firstLoadOf(Math.ceil(size / 10)));
  const rows = [...ours].map(([step, samples]) => {
    const cells = [step.title, ...[samples, inMemory.get(step)].map(median).map(duration)];
    if (!options.peer) return cells;
    const peers = median(theirs.get(step));
    const share = median(samples) / peers;
    const target = `${times(step.slowest)}: ${verdict(share, () => share <= step.slowest)}`;
    return [...cells, duration(peers), times(share), target];
  });
  const peerHeads = options.peer ? [options.peerName, `Lockstep's share`, 'at most'] : [];
  return table([['step', 'Lockstep', 'with `--memory`', ...peerHeads], ...rows]);
}

async function aloneTable() {
  const stopFirst = await startAndRead();
  await stopFirst();
  const second = { title: 'a second startServer(), connect and read', mostMs: 50 };
  const stopSecond = await alone.timed(second, startAndRead);
  await stopSecond();
  await largeDevice();
  const rows = [...alone].map(([{ title, mostMs }, [ms]]) => {
    return [title, duration(ms), `${duration(mostMs)}: ${verdict(ms, () => ms <= mostMs)}`];
  });
  return table([['step', 'Lockstep', 'at most'], ...rows]);
}

console.log(describeMachine());
if (only !== 'alone') console.log(`\n${await startsTable()}`);
if (only !== 'starts') console.log(`\n${await aloneTable()}`);
