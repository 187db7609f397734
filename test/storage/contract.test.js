// What every engine promises, for stores, secrets, snapshots and the coordinator's log.
import assert from 'node:assert/strict';
import { after, describe, test } from 'node:test';
import fc from 'fast-check';
import { MemorySecrets } from '../../dist/storage/secrets/memory-secrets.js';
import { MemoryStorage } from '../../dist/storage/memory/memory-storage.js';
import { openBackend } from '../../dist/storage/open-backend.js';
import { openDecisionLog } from '../../dist/storage/open-decision-log.js';
import { childScript } from '../support/child-script.js';
import { eventually } from '../support/eventually.js';
import { needsPostgres, startPostgres } from '../support/postgres.js';
import { manyRows, put, rowsIn } from '../support/store-rows.js';
import { temporaryFolder } from '../support/temporary-folder.js';

let postgres;
after(async () => (await postgres)?.stop());

const ENGINES = [
  { name: 'memory', options: {} },
  { name: 'LMDB', options: {}, newPlace: () => ({ data: temporaryFolder() }) },
  {
    name: 'PostgreSQL',
    options: needsPostgres(),
    newPlace: async () => ({
      store: await (await (postgres ??= startPostgres())).createDatabase(),
    }),
  },
];

const AWKWARD_TEXTS = [
  ...['', ' ', '\0', 'a\0b', 'a\0', '\x01', '\x01#', '\x01"a"', '"', '\\', "';--", '{NULL}'],
  ...['__proto__', 'é', 'e\u0301', '😀', '\ud800', '\ud801', '\ufffd', '\ufeffa', '\uffff'],
  ...[255, 256, 257, 2000].flatMap((length) => ['k'.repeat(length), '€'.repeat(length)]),
  ...['a', 'b', '\udc00'].map((end) => 'long'.repeat(50_000) + end),
];

async function open(t, place) {
  const backend = place && (await openBackend(place));
  const storage = (await backend?.openStorage(3)) ?? new MemoryStorage();
  let closing;
  const close = () => (closing ??= storage.close().then(() => backend?.close()));
  t.after(close);
  const secrets = backend?.secrets ?? new MemorySecrets();
  return { backend, storage, secrets, close, store: await storage.claim('pe1') };
}

function storeContract(newPlace) {
  const fresh = async (t) => open(t, await newPlace?.());

  test('keeps any text as a key and as a value', async (t) => {
    const { store } = await fresh(t);
    const rows = new Map(AWKWARD_TEXTS.map((key, index) => [key, AWKWARD_TEXTS.at(index - 1)]));
    await store.write([...rows].map(([key, value]) => put(key, value)));
    assert.deepEqual(await rowsIn(store), rows);
    for (const [key, value] of rows) assert.equal(await store.get('running', key), value);
    await store.write(AWKWARD_TEXTS.map((key) => put(key, undefined)));
    assert.equal((await rowsIn(store)).size, 0);
    assert.equal(await store.get('running', ''), undefined);
  });

  test('keeps spaces and devices apart', async (t) => {
    const { storage, store } = await fresh(t);
    const other = await storage.claim('pe1 "Zürich" 😀');
    await store.write([put('ning', '1', 'run'), put('', '2', 'running'), put('', '3', 'running2')]);
    await other.write([put('', '4')]);
    assert.deepEqual([...(await rowsIn(store, 'run'))], [['ning', '1']]);
    assert.deepEqual([...(await rowsIn(store))], [['', '2']]);
    assert.deepEqual([...(await rowsIn(other))], [['', '4']]);
  });

  test('applies writes in the order of the calls, as a map would', async (t) => {
    const { store } = await fresh(t);
    const model = new Map();
    const write = fc.tuple(
      fc.constantFrom(...'abcdef'),
      fc.option(fc.string(), { nil: undefined, freq: 2 }),
    );
    const calls = fc.array(fc.array(write, { maxLength: 6 }), { maxLength: 6 });
    const agrees = fc.asyncProperty(calls, async (batches) => {
      await Promise.all(batches.map((batch) => store.write(batch.map((row) => put(...row)))));
      for (const [key, value] of batches.flat()) {
        if (value === undefined) model.delete(key);
        else model.set(key, value);
      }
      assert.deepEqual(await rowsIn(store), model);
    });
    await fc.assert(agrees, { seed: 1, numRuns: process.env.LOCKSTEP_SOAK ? 5000 : 40 });
  });

  test('never shows half of a large write', async (t) => {
    const { store } = await fresh(t);
    let isWritten = false;
    const written = store.write(manyRows(12_000)).then(() => (isWritten = true));
    do {
      const first = await store.get('running', 'row 0');
      if (first) assert.equal(await store.get('running', 'row 11999'), first);
      await new Promise(setImmediate);
    } while (!isWritten);
    await written;
    assert.equal((await rowsIn(store)).size, 12_000);
  });

  test('writes with a reservation, and forgives releasing it twice', async (t) => {
    const { store } = await fresh(t);
    const reservation = await store.reserve([put('a', '1')]);
    assert.equal(await store.get('running', 'a'), undefined);
    await store.write([put('a', '1')], reservation);
    reservation.release();
    reservation.release();
    assert.equal(await store.get('running', 'a'), '1');
  });

  test('gives a device one owner at a time', async (t) => {
    const { storage, store } = await fresh(t);
    assert.equal(await storage.claim('pe1'), undefined);
    const written = store.write([put('a', '1')]);
    await store.release();
    assert.equal(await (await storage.claim('pe1')).get('running', 'a'), '1');
    await written;
  });

  test('keeps the first of several secrets created at once', async (t) => {
    const { secrets } = await fresh(t);
    const kept = await Promise.all(['a', 'b', 'c'].map((value) => secrets.create('key', value)));
    assert.deepEqual(new Set(kept), new Set([await secrets.get('key')]));
    assert.deepEqual(await secrets.list('users'), []);
    for (const name of ['users/ann', 'users/bo', 'users/bo']) await secrets.set(name, `é${name}`);
    await secrets.set('users/ann', undefined);
    assert.deepEqual(await secrets.list('users'), ['bo']);
    assert.equal(await secrets.get('users/bo'), 'éusers/bo');
    assert.equal(await secrets.get('users/ann'), undefined);
  });
}

function durableContract(newPlace) {
  test('has an acknowledged write, and no stale owner, after kill -9', async (t) => {
    const place = await newPlace();
    const child = await childScript(
      t,
      `import { openBackend } from './dist/storage/open-backend.js';
       const storage = await (await openBackend(${JSON.stringify(place)})).openStorage(1);
       await (await storage.claim('pe2')).write([${JSON.stringify(put('a', '1'))}])`,
    );
    await child.kill();
    const { storage } = await open(t, place);
    const store = await eventually(() => storage.claim('pe2'));
    assert.equal(store.durable, true);
    assert.equal(await store.get('running', 'a'), '1');
  });

  test('takes no write from a released store', async (t) => {
    const { store } = await open(t, await newPlace());
    await store.release();
    await assert.rejects(store.write([put('a', '1')]), { failure: 'unavailable' });
  });

  test('reads a snapshot of one moment while writes go on', async (t) => {
    const { backend, store } = await open(t, await newPlace());
    await store.write([...manyRows(5000, 'old'), put('a\0', 'old', 'facts')]);
    const seen = [];
    await backend.readSnapshot('pe1', async (rows) => {
      seen.push(...rows);
      await store.write(manyRows(5000, 'new'));
    });
    assert.equal(seen.filter(({ value }) => value === 'old').length, 5001);
    assert.deepEqual(
      seen.filter(({ space }) => space === 'facts'),
      [put('a\0', 'old', 'facts')],
    );
    await assert.rejects(backend.readSnapshot('pe9', assert.fail), /no device named "pe9"/);
  });
}

function decisionLogContract(newPlace) {
  async function openLog(t, place) {
    const log = await openDecisionLog(place);
    t.after(() => log.close());
    return log;
  }

  test('the log shares records, and keeps a decision after its run is finished', async (t) => {
    const place = await newPlace();
    const [first, second] = [await openLog(t, place), await openLog(t, place)];
    assert.equal(await second.read('run'), undefined);
    await first.write('run', 'old');
    await first.write('run', 'new\0😀');
    assert.equal(await second.read('run'), 'new\0😀');
    assert.deepEqual(await second.unfinished(), ['run']);
    assert.equal(await first.decide('run', 'commit'), 'commit');
    await second.finish('run');
    assert.deepEqual(await first.unfinished(), []);
    assert.equal(await second.decide('run', 'abort'), 'commit');
  });

  test('the log keeps texts on shelves, and tells a decision without making one', async (t) => {
    const place = await newPlace();
    const [first, second] = [await openLog(t, place), await openLog(t, place)];
    assert.equal(await first.decision('run'), undefined);
    await first.decide('run', 'abort');
    assert.equal(await second.decision('run'), 'abort');
    const large = 'é\0'.repeat(500_000);
    for (const shelf of ['a', 'a"', 'b']) await first.keep(shelf, 'key', shelf + large);
    await first.keep('a', 'gone', '');
    assert.equal(await second.kept('a', 'gone'), '');
    await second.keep('a', 'gone', undefined);
    assert.deepEqual(await (await openLog(t, place)).allKept('a'), [['key', `a${large}`]]);
  });

  test('the log gives rivals one decision and one claim', async (t) => {
    const place = await newPlace();
    const logs = await Promise.all([1, 2, 3].map(() => openLog(t, place)));
    for (const run of ['a', 'b', 'c']) {
      const decided = logs.map((log, index) => log.decide(run, index % 2 ? 'commit' : 'abort'));
      assert.equal(new Set(await Promise.all(decided)).size, 1);
      const claims = (await Promise.all([...logs, ...logs].map((log) => log.claim(run)))).filter(
        Boolean,
      );
      assert.equal(claims.length, 1);
      await claims[0].release();
      assert.ok(await logs[2].claim(run));
      await claims[0].release();
      assert.equal(await logs[0].claim(run), undefined);
    }
    await logs[2].close();
    assert.ok(await eventually(() => logs[0].claim('a')));
  });

  test('a claim on a run lasts as long as its process', async (t) => {
    const place = await newPlace();
    const child = await childScript(
      t,
      `import { openDecisionLog } from './dist/storage/open-decision-log.js';
       const log = await openDecisionLog(${JSON.stringify(place)});
       for (const run of ['a', 'b']) await log.claim(run);
       await log.decide('a', 'commit')`,
    );
    const witness = await openLog(t, place);
    assert.equal(await witness.claim('a'), undefined);
    await child.kill();
    assert.ok(await eventually(() => witness.claim('a')));
    assert.equal(await witness.decide('a', 'abort'), 'commit');
    await openLog(t, place);
    assert.ok(await eventually(() => witness.claim('b')));
  });
}

for (const { name, options, newPlace } of ENGINES) {
  describe(name, options, () => {
    storeContract(newPlace);
    if (newPlace) durableContract(newPlace);
    if (newPlace) decisionLogContract(newPlace);
  });
}
