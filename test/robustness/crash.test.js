import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { serve } from '../support/server.js';
import { temporaryFolder } from '../support/temporary-folder.js';
import { box, boxNames, IS_SOAK, settingsFlags, SHELF, shelf, times } from './support.js';

const PARTS = 20;
const change = (id, from = 0, to = PARTS) =>
  shelf(times(to - from, (n) => box(`${id}/${from + n}`)));

async function inTwoEdits(client, id) {
  await client.editConfig(change(id, 0, 1));
  await client.editConfig(change(id, 1));
}

/** Each makes the change `id`, and resolves once it is acknowledged. */
const WRITERS = {
  plain: (client, id) => client.editConfig(change(id)),
  transaction: (client, id) => client.transaction(() => inTwoEdits(client, id)),
  async candidate(client, id) {
    await client.editConfig(change(id), { target: 'candidate' });
    await client.commit();
  },
  async named(client, id, promised) {
    await client.startTransaction();
    await inTwoEdits(client, id);
    await client.prepareTransaction({ id });
    promised.add(id);
    await client.commitPrepared(id);
  },
};

async function writeUntilKilled(server, round, { commits, delayMs }, acknowledged, promised) {
  const kinds = Object.keys(WRITERS);
  const clients = await Promise.all(kinds.map(() => server.connect()));
  const goal = acknowledged.size + commits;
  const inDoubt = await Promise.all(
    kinds.map(async (kind, index) => {
      for (let n = 0; ; n++) {
        const id = `${kind}-${round}-${n}`;
        try {
          await WRITERS[kind](clients[index], id, promised);
        } catch (error) {
          if (error.name !== 'ConnectionError') throw error;
          return id;
        }
        if (acknowledged.add(id).size === goal) void sleep(delayMs).then(server.kill);
      }
    }),
  );
  await server.ended;
  return inDoubt;
}

test('kill -9 under four writers loses nothing acknowledged, and leaves no half', async (t) => {
  const flags = [...SHELF, '--data', temporaryFolder()];
  const patient = settingsFlags({ limits: { datastore: { writeWaitMs: 600_000 } } });
  const moment = fc.record({ commits: fc.integer({ min: 1, max: 30 }), delayMs: fc.nat(8) });
  const moments = fc.sample(moment, { seed: 6241, numRuns: IS_SOAK ? 200 : 5, unbiased: true });
  const [acknowledged, promised] = [new Set(), new Set()];
  let server = await serve(t, [...flags, ...patient]);
  for (const [round, when] of moments.entries()) {
    const inDoubt = await writeUntilKilled(server, round, when, acknowledged, promised);
    server = await serve(t, [...flags, ...patient]);
    const client = await server.connect();
    const named = inDoubt.at(-1);
    if (promised.has(named)) await client.commitPrepared(named).then(() => acknowledged.add(named));
    else await client.abortPrepared(named);

    const parts = new Map();
    for (const [id] of (await boxNames(client)).map((name) => name.split('/'))) {
      parts.set(id, (parts.get(id) ?? 0) + 1);
    }
    for (const id of inDoubt) if (parts.has(id) && id !== named) acknowledged.add(id);
    const expected = new Map([...acknowledged].map((id) => [id, PARTS]));
    assert.deepEqual(parts, expected, `round ${round}: ${JSON.stringify(when)}`);
    const { text } = await client.rpc(
      '<get-history xmlns="urn:lockstep:history"><limit>1</limit></get-history>',
    );
    assert.match(text, new RegExp(`<number>${acknowledged.size}</number>`));
  }
});
