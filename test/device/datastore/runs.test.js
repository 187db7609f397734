import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MemoryStore } from '../../../dist/storage/memory/memory-store.js';
import { openDevice, openSession, requests, verdictOf } from '../../support/direct-device.js';
import { LAB, lab } from '../../support/lab.js';
import { lockstep, serve } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';

const RUNS = 'xmlns="urn:lockstep:runs"';
const run = (id) =>
  `<run ${RUNS}><id>${id}</id><comment>a &amp; b</comment><operator>ann</operator></run>`;
const labelled = (request, id) => request.replace(/<\/[^<]*>$/, (end) => run(id) + end);
const HISTORY = '<get-history xmlns="urn:lockstep:history"/>';
const changesOf = (id) => `<get-prepared-changes ${RUNS}><id>${id}</id></get-prepared-changes>`;
const motd = (target, text) => requests.edit(target, `<motd>${text}</motd>`);

async function sessionOn(t, store, steps = []) {
  const device = await openDevice({ store });
  t.after(() => device.close());
  const session = await openSession(device);
  for (const step of steps) assert.equal(verdictOf(await session.ask(step)), 'ok', step);
  return { device, session };
}

test('every kind of commit keeps its run in the history', async (t) => {
  const store = new MemoryStore();
  const { device } = await sessionOn(t, store, [
    labelled(motd('running', 1), 'edit'),
    ...[motd('candidate', 2), labelled('<commit></commit>', 'commit')],
    ...[motd('candidate', 3), labelled('<commit><confirmed/></commit>', 'confirmed'), '<commit/>'],
    ...[
      requests.start('running'),
      motd('running', 4),
      labelled(requests.prepare(), 'unnamed'),
      requests.end('commit'),
    ],
    labelled(
      '<copy-config><target><running/></target><source><startup/></source></copy-config>',
      'copy',
    ),
    labelled('<rollback xmlns="urn:lockstep:history"><commit>1</commit></rollback>', 'rollback'),
    motd('running', 5),
  ]);
  await device.close();
  const history = await (await sessionOn(t, store)).session.ask(HISTORY);
  const expected = ['rollback', 'copy', 'unnamed', 'confirmed', 'commit', 'edit'];
  assert.deepEqual(history.match(/<run .*?<\/run>/g), expected.map(run));
});

test('a prepared transaction shows its run, age and changes, after a restart too', async (t) => {
  const store = new MemoryStore();
  const steps = [motd('running', 'old'), requests.start('running'), motd('running', 'new')];
  await (
    await sessionOn(t, store, [...steps, labelled(requests.prepare('t'), 'r')])
  ).device.close();
  t.mock.timers.enable({ apis: ['Date'], now: Date.now() + 3_600_000 });
  const { device, session } = await sessionOn(t, store);
  const state = await session.ask('<get/>');
  assert.ok(state.includes(run('r')));
  assert.ok(Number(/<age [^>]*>(\d+)/.exec(state)[1]) >= 3600);
  assert.match(await session.ask(changesOf('t')), /<kind>modify<.*<before.*>old<.*<after.*>new</);
  const stranger = await openSession(device, { user: 'bob' });
  assert.equal(verdictOf(await stranger.ask(changesOf('t'))), 'access-denied');
  await session.ask(requests.resolve('commit', 't'));
  assert.equal(verdictOf(await session.ask(changesOf('t'))), 'bad-state');
  assert.ok((await session.ask(HISTORY)).includes(run('r')));
  assert.doesNotMatch(await session.ask('<get/>'), /<age /);
});

test('lockstep history shows the run', async (t) => {
  const cwd = temporaryFolder();
  const server = await serve(t, ['--no-mpls', '--yang', ...LAB.yang], { cwd });
  const client = await server.connect();
  await client.editConfig(lab('<motd>a</motd>'), { target: 'candidate' });
  await client.rpc(`<commit>${run('run-7')}</commit>`);
  const history = async (...more) =>
    (await lockstep(['history', '--port', server.port, ...more], { cwd })).stdout;
  assert.match(await history(), /RUN +BY +COMMENT\n.* run-7 +ann +a & b\n/);
  assert.match(await history('1'), /\n {2}run: run-7\n {2}by: ann\n {2}comment: a & b\n/);
});
