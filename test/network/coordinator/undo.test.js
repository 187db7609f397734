import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withLog } from '../../../dist/network/coordinator/coordinator-options.js';
import { listRuns, readRun } from '../../../dist/network/coordinator/runs.js';
import { eventually } from '../../support/eventually.js';
import { needsPostgres, startPostgres } from '../../support/postgres.js';
import { doomedApply } from './crash-lab.js';
import { outcomesOf, startFleet } from './fleet.js';
import { DANGLING_ROUTE, route } from './lab.js';

const everywhere = (fleet, edit) => fleet.plan(fleet.logins.map(() => edit));
const metric = (value) => route('a', `<metric>${value}</metric>`);
const edit = async (device, xml) => (await device.connect()).editConfig(xml);

test('devices that get one edit each go back to what they had', async (t) => {
  const fleet = await startFleet(t, Array(5).fill('named'));
  const had = [1, 1, 2, 9, 1];
  await fleet.apply(fleet.plan(had.map(metric)));
  const { run, devices } = await fleet.apply(everywhere(fleet, metric(9)));
  assert.deepEqual(
    devices.map(({ unchanged }) => unchanged === true),
    had.map((it) => it === 9),
  );
  assert.equal((await fleet.undo(run)).status, 'committed');
  for (const [index, device] of fleet.devices.entries()) {
    const { text } = await (await device.connect()).getConfig();
    assert.match(text, new RegExp(`<metric>${had[index]}</metric>`));
  }
});

test('undo reverses just its run, as a new run, and later changes stay', async (t) => {
  const fleet = await startFleet(t, ['named', 'two-phase', 'confirmed-commit', 'plain-write']);
  await fleet.apply(everywhere(fleet, route('old', '<metric>1</metric>')));
  const removal = route('old').replace(
    '<route',
    '<route xmlns:n="urn:ietf:params:xml:ns:netconf:base:1.0" n:operation="delete"',
  );
  const { run } = await fleet.apply(everywhere(fleet, route('a') + removal));
  await fleet.apply(everywhere(fleet, route('later')));
  const preview = await fleet.undo(run.slice(0, 8), { dryRun: true });
  assert.deepEqual([preview.status, preview.run], ['checked', undefined]);
  for (const { diff } of preview.devices)
    assert.match(diff.join('\n'), /- +<name>a<.*\+ +<metric>1</s);
  assert.deepEqual(await fleet.routes(), Array(4).fill(['a', 'later']));
  const undone = await fleet.undo(run);
  assert.deepEqual([undone.status, undone.undoes], ['committed', run]);
  assert.deepEqual(await fleet.routes(), Array(4).fill(['later', 'old']));
  assert.equal((await fleet.undo(run)).status, 'aborted');
  assert.equal((await fleet.undo(undone.run)).status, 'committed');
  assert.deepEqual(await fleet.routes(), Array(4).fill(['a', 'later']));
});

test('a later change to the same node is named, and nothing is undone anywhere', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  await fleet.apply(everywhere(fleet, metric(1)));
  const { run } = await fleet.apply(everywhere(fleet, metric(2) + route('b')));
  await edit(fleet.devices[1], metric(3));
  const { status, devices } = await fleet.undo(run);
  assert.equal(status, 'aborted');
  assert.deepEqual(
    devices.map(({ conflicts }) => conflicts),
    [undefined, ["/lab/route[name='a']/metric"]],
  );
  assert.deepEqual(await fleet.routes(), Array(2).fill(['a', 'b']));
  await edit(fleet.devices[1], route('a', '<metric>2</metric><via>a</via>'));
  assert.equal((await fleet.undo(run)).status, 'committed');
});

test('an undo that one device refuses changes none', async (t) => {
  const fleet = await startFleet(t, ['plain-commit', 'named']);
  const { run } = await fleet.apply();
  await edit(fleet.devices[1], route('b', '<via>a</via>'));
  const result = await fleet.undo(run);
  assert.deepEqual([result.status, !!result.devices[1].errors], ['aborted', true]);
  assert.deepEqual(await fleet.routes(), [['a'], ['a', 'b']]);
});

test('the same plan commits nothing the second time, and only changed devices are written', async (t) => {
  const fleet = await startFleet(t, ['named', 'confirmed-commit', 'plain-write']);
  await fleet.apply();
  const writes = ['prepare-transaction', 'commit'].map((rpc) => ({ rpc, action: 'drop' }));
  await fleet.devices[1].setFaults(writes);
  await fleet.devices[2].setFaults([{ rpc: 'edit-config', action: 'drop' }]);
  const again = await fleet.apply();
  assert.deepEqual([again.status, again.run], ['committed', undefined]);
  const { devices } = await fleet.apply(fleet.plan([route('b')]));
  assert.deepEqual(
    devices.map(({ unchanged }) => unchanged),
    [undefined, true, true],
  );
  assert.deepEqual(outcomesOf({ devices }), Array(3).fill('applied'));
  assert.equal((await listRuns(fleet.place)).length, 2);
});

async function checkJournal(t, placeOf) {
  const fleet = await startFleet(t, ['named', 'named']);
  const place = await placeOf(fleet);
  const applying = (xml, more) => fleet.apply(everywhere(fleet, xml), { ...place, ...more });
  const first = await applying(route('a'), { comment: 'Add a', operator: 'ann' });
  const refused = await applying(DANGLING_ROUTE);
  await assert.rejects(fleet.undo(refused.run, place), /was aborted, so there is nothing to undo/);
  await assert.rejects(fleet.undo('0000', place), /there is no run "0000"/);
  const plan = everywhere(fleet, route('b'));
  await doomedApply({ plan, place, step: 'decided 1', faults: ['coordinator'], delayMs: 0 });
  const statuses = async () => (await listRuns(place)).map(({ status }) => status).join();
  await eventually(async () => (await statuses()) === 'in-doubt,aborted,committed');
  const [foreseen] = (await fleet.recover({ ...place, dryRun: true })).runs;
  assert.deepEqual(
    [foreseen.decision, foreseen.devices[0].detail],
    ['commit', 'would commit its prepared transaction'],
  );
  assert.deepEqual(await fleet.routes(), [['a'], ['a']]);
  assert.equal((await fleet.undo(foreseen.run, place)).status, 'committed');
  assert.equal(await statuses(), 'committed,committed,aborted,committed');
  assert.deepEqual(await fleet.routes(), [['a'], ['a']]);
  const { comment, operator, devices } = await readRun(first.run, place);
  assert.deepEqual([comment, operator, devices[1].outcome], ['Add a', 'ann', 'applied']);
  assert.match(devices[1].diff.join('\n'), /^\+ +<name>a</m);
}

test('the journal has every run, through a crash too', (t) =>
  checkJournal(t, ({ place }) => place));

test('the journal is the same in PostgreSQL', needsPostgres(), async (t) => {
  const postgres = await startPostgres();
  t.after(postgres.stop);
  await checkJournal(t, async () => ({ store: await postgres.createDatabase() }));
});

test('a run in doubt is listed above newer ones', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  const on = (index) => ({ devices: [fleet.plan().devices[index]], retrySeconds: 0 });
  await fleet.devices[0].setFaults([{ rpc: 'commit-prepared', action: 'drop' }]);
  const runs = [(await fleet.apply(on(0))).run, (await fleet.apply(on(1))).run];
  assert.deepEqual(
    (await listRuns(fleet.place)).map(({ run }) => run),
    runs,
  );
  await assert.rejects(fleet.undo(runs[0], { dryRun: true }), /is in doubt/);
});

test('the oldest runs are dropped once the journal is too large', async (t) => {
  const fleet = await startFleet(t, ['named']);
  const { run: old } = await fleet.apply();
  await withLog(fleet.place, async (log) => {
    const entry = JSON.parse(await log.kept('runs', old));
    entry.stages[0].bytes = 2 ** 27;
    await log.keep('runs', old, JSON.stringify(entry));
  });
  const { run } = await fleet.apply(fleet.plan([route('b')]));
  const keysOn = (shelf) =>
    withLog(fleet.place, async (log) => (await log.allKept(shelf)).map(([key]) => key));
  assert.deepEqual([await keysOn('runs'), await keysOn('changes')], [[run], [run]]);
});
