// What a server that has only just started is asked. Each leaves it empty again.
import { lsps } from '../data/lsps.js';
import { range } from '../data/xml.js';
import { formatCount } from '../report/format.js';
import { expectAll, expectOk, expectOne } from './checks.js';
import { write } from './steps.js';

const [SMALL, FEW, MANY, WARM_SAMPLES] = [10, 5, 1000, 100];

/** `slowest` is the target: the most that our time may be, as a multiple of Netopeer2's. */
const STEPS = {
  first: { title: `first edit after a start, ${SMALL} LSPs`, slowest: 3 },
  next: { title: `the next ${FEW} edits`, slowest: 2 },
  reads: { title: `the first ${FEW} keyed reads`, slowest: 2 },
  warm: { title: `an edit after ${formatCount(MANY)}`, slowest: 1 },
};

const editing = (client, timed) => async (step, config) =>
  expectOk(await timed(step, () => write(client, config)));

export async function smallRequests(client, timed) {
  const edit = editing(client, timed);
  await edit(STEPS.first, lsps.load(range(1, SMALL)));
  for (const n of range(SMALL + 1, SMALL + FEW)) await edit(STEPS.next, lsps.add(n));
  for (const n of range(1, FEW)) {
    const read = () => client.getConfig({ filter: lsps.filterOne(n) });
    expectOne(await timed(STEPS.reads, read), lsps, n);
  }
  const spare = SMALL + FEW + 1;
  for (let edits = 0; edits < MANY + 2 * WARM_SAMPLES; edits += 2) {
    if (edits < MANY) expectOk(await write(client, lsps.add(spare)));
    else await edit(STEPS.warm, lsps.add(spare));
    expectOk(await write(client, lsps.remove(spare)));
  }
  expectOk(await write(client, lsps.clear));
}

export function firstLoadOf(count) {
  const step = { title: `load ${formatCount(count)} LSPs after a start`, slowest: 1 / 3 };
  const config = lsps.load(range(1, count));
  return async (client, timed) => {
    await editing(client, timed)(step, config);
    expectAll(await client.getConfig({ filter: lsps.filterAll }), lsps, count);
    expectOk(await write(client, lsps.clear));
  };
}
