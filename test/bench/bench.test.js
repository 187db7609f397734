import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { DATA_SETS } from '../../bench/data/data-sets.js';
import { lsps } from '../../bench/data/lsps.js';
import { routes } from '../../bench/data/routes.js';
import { measureServers } from '../../bench/measure/measure-servers.js';
import { sample } from '../../bench/measure/sample.js';
import { COMMON_STEPS } from '../../bench/measure/steps.js';
import { comparisonTable } from '../../bench/report/comparison-table.js';
import { Results } from '../../bench/results.js';
import { freePort } from '../support/free-port.js';
import { needs, repoPath, sharedPath } from '../support/needs.js';
import { needsNetconfd } from '../support/netconfd.js';
import { lockstep, startDevice } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';

const bench = (...args) => lockstep(args, { main: repoPath('bench', 'main.js') });
const TINY = { sizes: [3], rounds: 2, stepMs: 60_000, patienceMs: 0 };

async function measure(device, data, options = {}) {
  const { host, port, user, password, hostKey } = device;
  const start = () => ({ login: { host, port, user, password, hostKey }, stop() {} });
  const results = new Results(() => {});
  const server = { name: 'peer', steps: COMMON_STEPS, start };
  await measureServers([server], data, { ...TINY, ...options }, results);
  return (step) => results.get({ server: 'peer', data, size: 3, step });
}

test(
  'a tiny run fills every line, for Lockstep, netconfd and a peer',
  needsNetconfd(),
  async (t) => {
    const peer = await startDevice(t, { yang: [repoPath('bench', 'yang')] });
    const { status, stdout, stderr } = await bench(
      ...[
        '--sizes',
        '2,3',
        '--rounds',
        1,
        '--devices',
        2,
        '--peer',
        `admin@127.0.0.1:${peer.port}`,
      ],
      ...['--known-hosts', join(temporaryFolder(), 'known_hosts'), '--accept-new-host-keys'],
    );
    assert.equal(status, 0, stderr);
    assert.match(stdout, /^\d+ cores of .*Node/);
    assert.match(stdout, /\| Lockstep +\| netconfd +\| ratio +\| peer +\| ratio +\| target/);
    for (const { noun } of DATA_SETS.values()) {
      const ofPeer = '[\\d.]+ m?s +\\| [\\d.,]+× +\\| ';
      const line = `read everything +\\| 3 ${noun} +\\| [\\d.]+ m?s +\\| ${ofPeer}${ofPeer}`;
      assert.match(stdout, new RegExp(line));
    }
    assert.match(stdout, /`lockstep apply` across 2 of them +\| [\d.]+ m?s/);
    assert.match(
      stdout,
      /round trip .*\n.*\n\| read one row by key +\| 2 LSPs +\| [\d.]+ ms .*× +\|\n/,
    );
    assert.doesNotMatch(stdout, /not measured/);
  },
);

test('a peer without a user is refused', async () => {
  const { status, stderr } = await bench('--peer', '127.0.0.1:830');
  assert.equal(status, 1);
  assert.match(stderr, /user@host:port/);
});

test('the routes fit the whole IETF modules too', needs('shared'), async (t) => {
  const yang = [sharedPath('yang', 'ietf'), repoPath('bench', 'yang', 'bench-vlan.yang')];
  const figureOf = await measure(await startDevice(t, { yang }), routes);
  assert.equal(typeof figureOf('readAll'), 'number');
});

test('a reply with the wrong data is not timed', async (t) => {
  const losesOne = { ...lsps, load: (numbers) => lsps.load(numbers.filter((n) => n !== 3)) };
  await assert.rejects(measure(await startDevice(t), losesOne), /expected 1 of <\/mplsInSeg/);
});

test('a server that already has LSPs keeps them', async (t) => {
  const device = await startDevice(t);
  const client = await device.connect();
  await client.editConfig(lsps.add(77));
  await assert.rejects(measure(device, lsps), /expected no LSPs to begin with/);
  assert.ok((await client.getConfig()).text.includes(lsps.valueOf(77)));
});

test('a peer that does not answer is given up, and the table says so', async (t) => {
  const device = await startDevice(t, {
    faults: [{ rpc: 'edit-config', action: 'delay', delayMs: 600_000 }],
  });
  const figureOf = await measure(device, lsps, { patienceMs: 100 });
  assert.deepEqual([figureOf('load'), figureOf('readAll')], ['over 0.1 s', undefined]);
});

test('servers take turns, and one that fails does not stop the other', async (t) => {
  const turns = [];
  const serverOf = async (name, failsAt) => {
    const { host, port, user, password, hostKey } = await startDevice(t);
    const run = async (round) => {
      turns.push(name);
      if (round === failsAt) throw new Error('broken');
      await sleep(60);
    };
    const start = () => ({ login: { host, port, user, password, hostKey }, stop() {} });
    return { name, start, steps: { only: () => ({ run }) } };
  };
  const servers = [await serverOf('a', 1), await serverOf('b')];
  const results = new Results(() => {});
  await assert.rejects(measureServers(servers, lsps, { ...TINY, rounds: 3 }, results), /a: broken/);
  assert.deepEqual(turns, ['a', 'b', 'a', 'b', 'b']);
  const figureOf = (server) => results.get({ server, data: lsps, size: 3, step: 'only' });
  assert.deepEqual([figureOf('a'), typeof figureOf('b')], [undefined, 'number']);
});

test('a peer that ends its session during the turn of another is logged in to again', async (t) => {
  const device = await startDevice(t);
  const { host, port, user, password, hostKey } = device;
  const start = () => ({ login: { host, port, user, password, hostKey }, stop() {} });
  const sessions = [];
  const reading = ({ client }) => ({
    run: () => client.getConfig(),
    after: () => (sessions.push(client), sleep(60)),
  });
  const killing = ({ client }) => ({
    async run() {
      const waiting = sessions.at(-1);
      await client.killSession(waiting.sessionId);
      await waiting.closed;
      await sleep(60);
    },
  });
  const servers = [
    { name: 'waiting', start, steps: { only: reading } },
    { name: 'slow', start, steps: { only: killing } },
  ];
  const results = new Results(() => {});
  const data = { ...lsps, clear: lsps.clear.replace('"delete"', '"remove"') };
  await measureServers(servers, data, TINY, results);
  assert.equal(new Set(sessions).size, 2);
  const figure = results.get({ server: 'waiting', data, size: 3, step: 'only' });
  assert.equal(typeof figure, 'number');
});

test('a step runs its rounds, and at least once however slow it is', async () => {
  const roundsWith = async (options) => {
    const seen = [];
    await sample({ run: (round) => round, after: (result) => seen.push(result) }, options);
    return seen;
  };
  assert.deepEqual(await roundsWith({ rounds: 4, stepMs: Infinity }), [0, 1, 2, 3]);
  assert.deepEqual(await roundsWith({ rounds: 4, stepMs: 0 }), [0]);
});

test('a target is met only by a measured ratio that reaches it', () => {
  const results = new Results(() => {});
  for (const [step, ours, theirs] of [
    ['running', 2, 100],
    ['candidate', 2, 199],
    ['load', 2, 'over 60 s'],
  ]) {
    results.set({ server: 'Lockstep', data: lsps, size: 10_000, step }, ours);
    results.set({ server: 'peer', data: lsps, size: 10_000, step }, theirs);
  }
  const peers = [{ name: 'peer', hasTargets: true }];
  const text = comparisonTable(results, peers, { dataSets: [lsps], sizes: [10_000] });
  assert.match(text, /to running .*\| 50× +\| 50×: met/);
  assert.match(text, /commit .*\| 99.5× +\| 100×: missed/);
  assert.match(text, /one edit .*\| over 60 s +\| – +\| 2×: not measured/);
});

test('the cold benchmark starts the peer afresh for each round', async () => {
  const folder = temporaryFolder();
  const [port, starts] = [await freePort(), join(folder, 'starts')];
  const serve = `'${process.execPath}' '${repoPath('dist', 'cli', 'main.js')}' serve`;
  const { status, stdout, stderr } = await lockstep(
    [
      ...['--size', 10, '--starts', 1, '--only', 'starts', '--peer', `admin@127.0.0.1:${port}`],
      ...[
        '--peer-command',
        `echo >> '${starts}'; exec ${serve} --data '${folder}/data' --port ${port}`,
      ],
      ...['--known-hosts', join(folder, 'known_hosts'), '--accept-new-host-keys'],
    ],
    { main: repoPath('bench', 'cold.js') },
  );
  assert.equal(status, 0, stderr);
  const judged = /\| [\d.]+ m?s +\| [\d.]+ m?s +\| [\d.]+× +\| [\d.]+×: (met|missed)/g;
  assert.equal(stdout.match(judged).length, 5, stdout);
  assert.equal(readFileSync(starts, 'utf8'), '\n'.repeat(4));
});
