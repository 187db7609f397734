import { connect } from '../../dist/index.js';
import { temporaryFolder } from '../../test/support/temporary-folder.js';
import { startLockstep } from '../servers/lockstep.js';
import { expectOne } from './checks.js';
import { longestWait } from './longest-wait.js';
import { sample } from './sample.js';
import { COMMON_STEPS, write } from './steps.js';

async function during(server, use) {
  const client = await connect(server.login);
  try {
    return await use(client);
  } finally {
    client.destroy();
    await server.stop();
  }
}

/** The figures mean little unless rows are being checked against each other. */
async function expectRulesOn({ client, data }) {
  const refusal = await write(client, data.removeReferable(1)).catch((error) => error);
  if (refusal.name !== 'RpcError') throw new Error('a row that is in use could be deleted');
}

/** From the start of the process to its `listening` line. */
function startTime(start, check, options) {
  return sample({ run: start, after: (server) => during(server, check) }, options);
}

/** How long others wait during bulk work, and how soon a device is ready, empty and full. */
export async function measureLargeDevice(data, options, record) {
  const size = options.sizes.at(-1);
  const folder = temporaryFolder();
  const start = () => startLockstep(data.serveFlags, { folder });
  const server = await start();
  await during(server, async (client) => {
    const trial = { client, data, size, login: server.login };
    record('waitLoad', await longestWait(COMMON_STEPS.load(trial), trial));
    const loaded = { ...trial, isLoaded: true };
    record('waitRead', await longestWait(COMMON_STEPS.readAll(trial), loaded));
    await expectRulesOn(trial);
  });

  const startEmpty = () => startLockstep(data.serveFlags);
  record('readyEmpty', await startTime(startEmpty, (client) => client.getConfig(), options));
  const firstReply = async () => {
    const empty = await startEmpty();
    const client = await connect(empty.login);
    await client.getConfig();
    return () => (client.destroy(), empty.stop());
  };
  record('firstReply', await sample({ run: firstReply, after: (stop) => stop() }, options));
  const isFull = async (client) =>
    expectOne(await client.getConfig({ filter: data.filterOne(size) }), data, size);
  record('readyFull', await startTime(start, isFull, options));
  await during(await start(), async (client) => {
    const step = COMMON_STEPS.running({ client, data, size });
    record('firstCommit', await sample(step, { ...options, rounds: 1 }));
  });
}
