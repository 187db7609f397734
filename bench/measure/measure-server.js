import { connect } from '../../dist/index.js';
import { expectUnused } from './checks.js';
import { residentMemory } from './resident-memory.js';
import { sample } from './sample.js';
import { write } from './steps.js';

const FIRST_REPLY_MS = 60_000;

async function measureSize(steps, trial, options, record) {
  for (const [name, prepare] of Object.entries(steps)) {
    const step = prepare(trial);
    record(name, step ? await sample(step, options) : 'not offered');
  }
}

async function measureSizes(server, running, data, options, results) {
  const { sizes, patienceMs } = options;
  const client = await connect({ ...running.login, timeoutMs: patienceMs });
  try {
    expectUnused(
      await client.getConfig({ filter: data.filterAll, timeoutMs: FIRST_REPLY_MS }),
      data,
    );
    for (const size of sizes) {
      const record = (step, value) => results.set({ server: server.name, data, size, step }, value);
      try {
        await measureSize(server.steps, { client, data, size }, options, record);
        if (running.pid) record('memory', residentMemory(running.pid));
        await write(client, data.clear);
      } catch (error) {
        if (error.reason !== 'timeout') throw error;
        const key = { server: server.name, data, size };
        const step = Object.keys(server.steps).find((step) => !results.get({ ...key, step }));
        record(step ?? 'clear', `over ${patienceMs / 1000} s`);
        return;
      }
    }
  } finally {
    client.destroy();
  }
}

/** Takes one server through its steps at each size, until a request takes too long. */
export async function measureServer(server, data, options, results) {
  const running = await server.start(data);
  try {
    await measureSizes(server, running, data, options, results);
  } finally {
    await running.stop();
  }
}
