import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { MemoryStore } from '../../../dist/storage/memory/memory-store.js';
import { StoreError } from '../../../dist/storage/store.js';
import { openDevice, openSession, requests, verdictOf } from '../../support/direct-device.js';
import { eventually } from '../../support/eventually.js';

class FailingStore extends MemoryStore {
  failure = undefined;

  async write(writes) {
    const { failure } = this;
    if (!failure || failure === 'uncertain') await super.write(writes);
    if (failure) throw new StoreError(failure, 'the disk is unwell');
  }

  async reserve(writes) {
    if (this.failure === 'full') throw new StoreError('full', 'the disk is full');
    return super.reserve(writes);
  }
}

const EDIT = requests.edit('running', '<motd>new</motd>');

async function setUp(t, options = {}) {
  const [store, heard] = [new FailingStore(), []];
  const plugin = {
    name: 'witness',
    commit: () => heard.push('commit'),
    abort: () => heard.push('abort'),
  };
  const device = await openDevice({ store, plugins: [plugin], ...options });
  t.after(() => device.close());
  const session = await openSession(device);
  const verdict = async (request) => verdictOf(await session.ask(request));
  const isApplied = async () => (await session.ask('<get/>')).includes('<motd>new</motd>');
  return { store, heard, device, session, verdict, isApplied };
}

test('a plain write that cannot be stored changes nothing, and plug-ins hear an abort', async (t) => {
  const { store, heard, verdict, isApplied } = await setUp(t);
  store.failure = 'full';
  assert.equal(await verdict(EDIT), 'resource-denied');
  assert.deepEqual([await isApplied(), heard], [false, ['abort']]);
  store.failure = undefined;
  assert.equal(await verdict(EDIT), 'ok');
});

for (const id of [undefined, 'named']) {
  test(`${id ?? 'an unnamed'} transaction whose commit cannot be stored stays prepared`, async (t) => {
    const { store, heard, verdict, isApplied } = await setUp(t);
    for (const request of [requests.start('running'), EDIT, requests.prepare(id)])
      await verdict(request);
    store.failure = 'unavailable';
    assert.equal(await verdict(requests.end('commit')), 'operation-failed');
    assert.deepEqual([await isApplied(), heard], [false, []]);
    store.failure = undefined;
    assert.equal(await verdict(requests.end('commit')), 'ok');
    assert.deepEqual([await isApplied(), heard], [true, ['commit']]);
  });
}

test('an uncertain write closes every session without a reply, and tells plug-ins nothing', async (t) => {
  let halted = false;
  const { store, heard, device, verdict } = await setUp(t, { onHalt: () => (halted = true) });
  const bystander = await openSession(device);
  store.failure = 'uncertain';
  assert.equal(await verdict(EDIT), 'closed');
  await bystander.closed;
  await eventually(() => halted);
  assert.deepEqual(heard, []);
});

test('the rollback of a confirmed commit is tried until it is stored', async (t) => {
  const { store, heard, device, verdict, isApplied } = await setUp(t);
  const owner = await openSession(device);
  await owner.ask(requests.edit('candidate', '<motd>new</motd>'));
  await owner.ask('<commit><confirmed/></commit>');
  store.failure = 'unavailable';
  owner.drop();
  await eventually(() => heard.includes('abort'));
  assert.equal(await verdict(EDIT), 'in-use');
  store.failure = undefined;
  await eventually(async () => !(await isApplied()));
});

test('an outcome is forgotten after its time, and its row deleted', async (t) => {
  const limits = { datastore: { outcomeRetentionMs: 1 } };
  const { store, verdict } = await setUp(t, { limits });
  assert.equal(await verdict(requests.resolve('abort', 'old')), 'ok');
  await eventually(
    async () => (await verdict(requests.resolve('commit', 'old'))) === 'unknown-transaction',
  );
  assert.ok(await store.get('outcomes', 'old'));
  await (await openDevice({ store, limits })).close();
  assert.equal(await store.get('outcomes', 'old'), undefined);
});

test('a transaction whose commit is uncertain is not called aborted when its session closes', async (t) => {
  const { store, heard, device, verdict } = await setUp(t);
  for (const request of [requests.start('running'), EDIT, requests.prepare()])
    await verdict(request);
  store.failure = 'uncertain';
  assert.equal(await verdict(requests.end('commit')), 'closed');
  await device.close();
  assert.deepEqual(heard, []);
});

test('a device with a prepared transaction starts on a full disk, and commits it later', async (t) => {
  const { store, device, verdict } = await setUp(t);
  for (const request of [requests.start('running'), EDIT, requests.prepare('a')])
    await verdict(request);
  await device.close();
  store.failure = 'full';
  const restarted = await setUp(t, { store });
  assert.equal(await restarted.verdict(requests.resolve('commit', 'a')), 'resource-denied');
  store.failure = undefined;
  assert.equal(await restarted.verdict(requests.resolve('commit', 'a')), 'ok');
  assert.ok(await restarted.isApplied());
});

test('a device does not close under the rollback of a confirmed commit', async (t) => {
  const heard = [];
  let release;
  const plugin = {
    name: 'slow',
    prepare: async () => {
      if (heard.push('prepare') > 1) await new Promise((resolve) => (release = resolve));
    },
  };
  const { store, device, verdict } = await setUp(t, { plugins: [plugin] });
  await verdict(requests.edit('candidate', '<motd>new</motd>'));
  await verdict(
    '<commit><confirmed/><confirm-timeout>1</confirm-timeout><persist>p</persist></commit>',
  );
  await eventually(() => release);
  const leftAtClose = device.close().then(() => store.get('facts', 'confirmed-commit'));
  await setTimeout(50);
  release();
  assert.equal(await leftAtClose, undefined);
});

test('a confirmed commit without room for its rollback is refused', async (t) => {
  const { store, verdict, isApplied } = await setUp(t);
  await verdict(requests.edit('candidate', '<motd>new</motd>'));
  store.reserve = () => Promise.reject(new StoreError('full', 'the disk is full'));
  assert.equal(await verdict('<commit><confirmed/></commit>'), 'resource-denied');
  assert.equal(await isApplied(), false);
  assert.equal(await verdict('<commit/>'), 'ok');
});

test('a device that cannot store its rollback starts, takes no write, and tries again', async (t) => {
  const { store, device, verdict } = await setUp(t);
  await verdict(requests.edit('candidate', '<motd>new</motd>'));
  await verdict('<commit><confirmed/><persist>p</persist></commit>');
  await device.close();
  store.failure = 'full';
  const restarted = await setUp(t, { store });
  assert.equal(await restarted.verdict(EDIT), 'in-use');
  store.failure = undefined;
  await eventually(async () => !(await restarted.isApplied()));
});

test("cancel-commit with the persist-id respects another session's lock", async (t) => {
  const { device, verdict, isApplied } = await setUp(t);
  const cancel = '<cancel-commit><persist-id>p</persist-id></cancel-commit>';
  const other = await openSession(device);
  await verdict(requests.lock('running'));
  await verdict(requests.edit('candidate', '<motd>new</motd>'));
  await verdict('<commit><confirmed/><persist>p</persist></commit>');
  assert.deepEqual([verdictOf(await other.ask(cancel)), await isApplied()], ['in-use', true]);
  await verdict(requests.unlock('running'));
  assert.deepEqual([verdictOf(await other.ask(cancel)), await isApplied()], ['ok', false]);
});
