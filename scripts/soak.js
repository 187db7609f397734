// The long checks: `npm run soak -- [--rounds N] [--seed N] [--only crashes|seeded]`.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import fc from 'fast-check';
import {
  REWRITING_PROTOCOLS,
  startCrashLab,
  stepsOf,
} from '../test/network/coordinator/crash-lab.js';

const DEVICES = 3;
const LABS = { named: Array(DEVICES).fill('named'), 'without transactions': REWRITING_PROTOCOLS };
const FAULTS = [['connection'], ['device'], ['coordinator'], ['device', 'coordinator']];

function scenarios(rounds, seed) {
  const scenario = fc.record({
    step: fc.constantFrom(...stepsOf(DEVICES)),
    faults: fc.constantFrom(...FAULTS),
    victim: fc.nat(DEVICES - 1),
    isUndo: fc.boolean(),
    // A delay lands the fault inside the next step: in a request, or in a flush.
    delayMs: fc.nat(4),
  });
  return fc.sample(scenario, { seed, numRuns: rounds, unbiased: true });
}

async function crashRounds(name, rounds, seed) {
  const cleanUps = [];
  const tally = new Map(FAULTS.map((it) => [`${it}`, { committed: 0, aborted: 0, recovered: 0 }]));
  try {
    const lab = await startCrashLab({ after: (cleanUp) => cleanUps.push(cleanUp) }, LABS[name]);
    for (const [index, scenario] of scenarios(rounds, seed).entries()) {
      const { status, wasRecovered } = await lab.round(scenario).catch((cause) => {
        throw new Error(`round ${index + 1} failed: ${JSON.stringify(scenario)}`, { cause });
      });
      const counts = tally.get(`${scenario.faults}`);
      counts[status]++;
      if (wasRecovered) counts.recovered++;
      if ((index + 1) % 50 === 0) console.log(`${index + 1} of ${rounds} rounds`);
    }
  } finally {
    await Promise.all(cleanUps.map((cleanUp) => cleanUp()));
  }
  console.table(Object.fromEntries(tally));
  console.log(
    `${name}, ${rounds} rounds, seed ${seed}: the devices agreed, and nothing stayed reserved`,
  );
}

function seededTests() {
  const files = readdirSync('test', { recursive: true })
    .map((name) => join('test', name))
    .filter((file) => file.endsWith('.test.js'))
    .filter((file) => /seeded|fast-check|LOCKSTEP_SOAK/.test(readFileSync(file, 'utf8')));
  const options = { stdio: 'inherit', env: { ...process.env, LOCKSTEP_SOAK: '1' } };
  return spawnSync(process.execPath, ['scripts/test.js', ...files], options).status ?? 1;
}

const { rounds, seed, only } = parseArgs({
  options: {
    rounds: { type: 'string', default: '1000' },
    seed: { type: 'string', default: '6241' },
    only: { type: 'string' },
  },
}).values;
if (!/^\d+ \d+$/.test(`${rounds} ${seed}`) || ![undefined, 'crashes', 'seeded'].includes(only)) {
  console.error('usage: npm run soak -- [--rounds N] [--seed N] [--only crashes|seeded]');
  process.exit(2);
}
for (const name of only === 'seeded' ? [] : Object.keys(LABS)) {
  await crashRounds(name, Number(rounds), Number(seed));
}
if (only !== 'crashes') process.exitCode = seededTests();
