// The requests that are timed. Each leaves `size` items in running. An addition is checked by
// deleting it, and a deletion by its absence, so a server that only says <ok/> fails.
import { range } from '../data/xml.js';
import { expectAll, expectOk, expectOne, expectOneWithState } from './checks.js';

const offers = (client, name) =>
  client.capability(`urn:ietf:params:netconf:capability:${name}:1.0`) !== undefined;

const editRunning = (client, config) => client.editConfig(config, { target: 'running' });

async function editAndCommit(client, config) {
  expectOk(await client.editConfig(config, { target: 'candidate' }));
  return client.commit();
}

/** Changes running in the quickest way that the server offers. */
export const write = (client, config) =>
  offers(client, 'writable-running') ? editRunning(client, config) : editAndCommit(client, config);

/** Goes all over the table, so that no one row stays in a cache. */
const itemFor = (round, size) => 1 + ((round * 7919) % size);

function adding({ client, data, size }, send) {
  const config = data.add(size + 1);
  return {
    run: () => send(client, config),
    after: async (reply) => {
      expectOk(reply);
      expectOk(await write(client, data.remove(size + 1)));
    },
  };
}

function readingOne({ data, size }, read, expect = expectOne) {
  return {
    run: (round) => read(itemFor(round, size)),
    after: (reply, round) => expect(reply, data, itemFor(round, size)),
  };
}

/** For every server, in this order. A step that the server does not offer gives false. */
export const COMMON_STEPS = {
  load({ client, data, size }) {
    const config = data.load(range(1, size));
    return {
      before: (round) => round > 0 && write(client, data.clear),
      run: () => write(client, config),
      after: async (reply) => {
        expectOk(reply);
        expectOne(await client.getConfig({ filter: data.filterOne(size) }), data, size);
      },
    };
  },
  candidate: (trial) => offers(trial.client, 'candidate') && adding(trial, editAndCommit),
  running: (trial) => offers(trial.client, 'writable-running') && adding(trial, editRunning),
  readOne: (trial) =>
    readingOne(trial, (n) => trial.client.getConfig({ filter: trial.data.filterOne(n) })),
  readAll: ({ client, data, size }) => ({
    run: () => client.getConfig({ filter: data.filterAll }),
    after: (reply) => expectAll(reply, data, size),
  }),
};

/** For Lockstep alone. */
export const OWN_STEPS = {
  transaction: (trial) =>
    adding(trial, (client, config) => client.transaction(() => editRunning(client, config))),
  remove: ({ client, data, size }) => ({
    before: () => write(client, data.addReferable(size + 1)),
    run: () => write(client, data.removeReferable(size + 1)),
    after: async () => {
      const again = await write(client, data.removeReferable(size + 1)).catch((error) => error);
      if (again.tag !== 'data-missing') throw new Error('a deleted row is still there');
    },
  }),
  getOne: (trial) =>
    readingOne(
      trial,
      (n) => trial.client.get({ filter: trial.data.filterOne(n) }),
      expectOneWithState,
    ),
  xpathOne: (trial) =>
    readingOne(trial, (n) => trial.client.getConfig({ filter: trial.data.xpathOne(n) })),
};
