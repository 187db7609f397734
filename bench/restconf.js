// `node bench/restconf.js [FEW MANY]`: what a keyed RESTCONF request costs with few LSPs stored, and with many.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { restconf } from '../test/support/restconf.js';
import { temporaryFolder } from '../test/support/temporary-folder.js';
import { index, label, lsps } from './data/lsps.js';
import { range } from './data/xml.js';
import { Sampler } from './measure/sample.js';
import { duration, formatCount, table, times, verdict } from './report/format.js';
import { describeMachine } from './report/machine.js';
import { startLockstep } from './servers/lockstep.js';

const MIB = 'MPLS-LSR-STD-MIB';
const MOST_GROWTH = 2;
const SAMPLING = { rounds: 1500, stepMs: 2000 };

const segment = (side, n) =>
  `data/${MIB}:${MIB}/mpls${side}SegmentTable/mpls${side}SegmentEntry=${encodeURIComponent(index(n))}`;
const hasStatus = (status) => (answer) => assert.equal(answer.status, status, answer.text);

function reading({ http, size }, query, expected) {
  const itemFor = (round) => 1 + ((round * 7919) % size);
  return {
    run: (round) => http.get(segment('In', itemFor(round)) + query),
    after: ({ text }, round) => assert.ok(text.includes(expected(itemFor(round))), text),
  };
}

const spare = {
  [`${MIB}:mplsOutSegmentEntry`]: [{ mplsOutSegmentInterface: 2, mplsOutSegmentTopLabel: 16 }],
};

const STEPS = {
  'GET of a row with its state': (trial) =>
    reading(trial, '', (n) => `"mplsInSegmentXCIndex": "${index(n)}"`),
  'GET of its configuration': (trial) =>
    reading(trial, '?content=config', (n) => `"mplsInSegmentLabel": ${label(n)}`),
  'PUT of a new row': ({ http, size }) => ({
    run: () => http.put(segment('Out', size + 1), spare),
    after: (answer) => (hasStatus(201)(answer), http.delete(segment('Out', size + 1))),
  }),
  'DELETE of a row that others might refer to': ({ http, size }) => ({
    before: () => http.put(segment('Out', size + 1), spare),
    run: () => http.delete(segment('Out', size + 1)),
    after: hasStatus(204),
  }),
};

async function serveWith(size) {
  const folder = temporaryFolder();
  const server = await startLockstep(['--restconf-port', 0], { folder });
  const [, restconfPort] = await server.logs(/restconf on https:\/\/[\d.]+:(\d+)/);
  const http = restconf({
    restconfPort,
    tlsCertificate: readFileSync(join(folder, 'tls-cert.pem')),
  });
  hasStatus(204)(await http.patch('data', lsps.load(range(1, size))));
  return { http, size, stop: server.stop };
}

const sizes = process.argv.length > 2 ? process.argv.slice(2, 4).map(Number) : [10, 100_000];
const trials = [];
for (const size of sizes) trials.push(await serveWith(size));
const rows = [];
for (const [title, step] of Object.entries(STEPS)) {
  const samplers = trials.map((trial) => new Sampler(step(trial), SAMPLING));
  // In turns, so that both meet the same load on the machine.
  while (samplers.some(({ isDone }) => !isDone))
    for (const sampler of samplers) await sampler.takeTurn();
  const [few, many] = samplers.map(({ median }) => median);
  const target = `${times(MOST_GROWTH)}: ${verdict(many / few, (growth) => growth <= MOST_GROWTH)}`;
  rows.push([title, duration(few), duration(many), times(many / few), target]);
}
await Promise.all(trials.map(({ stop }) => stop()));
const head = ['RESTCONF', ...sizes.map((size) => `${formatCount(size)} LSPs`), 'growth', 'at most'];
console.log(`${describeMachine()}\n\n${table([head, ...rows])}`);
