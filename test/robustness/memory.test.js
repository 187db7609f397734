// Requests that are under every other limit, against a heap that cannot hold them.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lsps } from '../../bench/data/lsps.js';
import { range } from '../../bench/data/xml.js';
import { eventually } from '../support/eventually.js';
import { serve } from '../support/server.js';
import { SHAPES } from './shapes.js';
import {
  assertServes,
  BASE,
  box,
  boxes,
  boxNames,
  IS_SOAK,
  MIB,
  rawSession,
  rpc,
  serveShelf,
  SHELF_YANG,
  shelf,
  verdictOf,
} from './support.js';

const heapMiB = 96;
const REMOVE_ALL = `<shelf xmlns="urn:shelf" xmlns:nc="${BASE}" nc:operation="remove"/>`;
const text = (name, bytes) => shelf(box(name, `<item>${'x'.repeat(bytes)}</item>`));
const QUICK = /^(tiny entries|one huge|many|long attr|tiny param|a filter of tiny top)/;

/** In MiB. A huge value is most dangerous at a size that is still let in. */
function sizesFor(shape) {
  if (IS_SOAK) return [2, 4, 8, 24, 120];
  return /huge/.test(shape) ? [3, 24] : [12];
}

/** How many calls of `step` went well before one got `resource-denied`. */
async function untilDenied(step) {
  for (let count = 0; ; count++) {
    const verdict = await verdictOf(step(count));
    if (verdict === 'ok') continue;
    assert.equal(verdict, 'resource-denied');
    return count;
  }
}

test('no shape of request exhausts the heap', async (t) => {
  const server = await serveShelf(t, { heapMiB });
  const client = await server.connect({ timeoutMs: 0 });
  for (const [name, make] of Object.entries(SHAPES)) {
    if (!IS_SOAK && !QUICK.test(name)) continue;
    await t.test(name, async () => {
      for (const size of sizesFor(name)) {
        await verdictOf(client.rpc(make(size * MIB)));
        await assertServes(server);
        await client.editConfig(REMOVE_ALL);
      }
    });
  }
});

test('the share of the heap that large requests may use is a setting', async (t) => {
  for (const [heapPercent, verdict] of [
    [60, 'ok'],
    [10, 'resource-denied'],
  ]) {
    const server = await serveShelf(t, { heapMiB: 256, limits: { memory: { heapPercent } } });
    assert.equal(await verdictOf((await server.connect()).editConfig(text('a', 4 * MIB))), verdict);
  }
});

test('the shipped MIBs and their rules cannot exhaust the heap either', async (t) => {
  const env = { NODE_OPTIONS: `--max-old-space-size=${heapMiB}` };
  const server = await serve(t, ['--yang', SHELF_YANG], { env });
  const client = await server.connect({ timeoutMs: 0 });
  const count = IS_SOAK ? 1000 : 20_000;
  await untilDenied((n) => client.editConfig(lsps.load(range(n * count + 1, (n + 1) * count))));
  await verdictOf(client.get());
  await assertServes(server);
});

test('open transactions cannot fill the heap, and a prepared one still commits', async (t) => {
  const server = await serveShelf(t, { heapMiB });
  const promised = await server.connect();
  await promised.startTransaction('startup');
  await promised.editConfig(boxes(5000), { target: 'startup' });
  await promised.prepareTransaction();
  const holders = [];
  const held = await untilDenied(async (n) => {
    if (n % 4 === 0) await holders[holders.push(await server.connect()) - 1].startTransaction();
    await holders.at(-1).editConfig(text(n, MIB));
  });
  assert.ok(held > 8, `only ${held} edits were taken`);
  await assertServes(server);
  await promised.commitTransaction();
  assert.equal((await boxNames(promised, 'startup')).length, 5000);
  await Promise.all(holders.map((holder) => holder.close()));
  await eventually(() => promised.editConfig(text('again', MIB)));
});

test('a transaction of endless small edits is stopped, and can be aborted', async (t) => {
  const server = await serveShelf(t, { heapMiB });
  const client = await server.connect();
  await client.startTransaction();
  assert.ok((await untilDenied((n) => client.editConfig(text(n, 30_000)))) > 100);
  await assertServes(server);
  await client.abortTransaction();
  assert.deepEqual(await boxNames(client), []);
});

test('clients that never read hold one snapshot each, not their replies', async (t) => {
  const server = await serveShelf(t, { heapMiB });
  const client = await server.connect();
  for (let n = 0; n < 8; n++) await client.editConfig(boxes(250, `${n}-`.padEnd(4000, 'k')));
  const request = `${rpc('<get-config><source><running/></source></get-config>')}]]>]]>`;
  for (let n = 0; n < 15; n++) (await rawSession(server)).channel.write(request.repeat(1000));
  await assertServes(server);
  assert.equal((await boxNames(client)).length, 2000);
});

test('a history that is too large to show is refused, and a part of it is shown', async (t) => {
  const server = await serveShelf(t, { heapMiB });
  const client = await server.connect();
  for (let n = 0; n < 40; n++)
    await client.editConfig(shelf(`<label>${n}${'x'.repeat(2 * MIB)}</label>`));
  const history = (more) =>
    client.rpc(
      `<get-history xmlns="urn:lockstep:history"><with-changes>true</with-changes>${more}</get-history>`,
    );
  assert.equal(await verdictOf(history('')), 'resource-denied');
  assert.ok((await history('<limit>1</limit>')).text.includes('>39xxx'));
  await assertServes(server);
});
