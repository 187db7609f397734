import assert from 'node:assert/strict';
import { test } from 'node:test';
import { apply } from '../../../dist/network/coordinator/apply.js';
import { forgetRun } from '../../../dist/network/coordinator/recover.js';
import { openDecisionLog } from '../../../dist/storage/open-decision-log.js';
import { eventually } from '../../support/eventually.js';
import { freePort } from '../../support/free-port.js';
import { needsPostgres, startPostgres } from '../../support/postgres.js';
import { launchServe, PASSWORD, serve } from '../../support/server.js';
import { doomedApply } from './crash-lab.js';
import { outcomesOf, PROTOCOLS, startFleet } from './fleet.js';
import { LAB_MODULE, route, routesIn } from './lab.js';

const killedAt = (fleet, step, { plan = fleet.plan(), place = fleet.place } = {}) =>
  doomedApply({ plan, place, step, faults: ['coordinator'], delayMs: 0 });

/** Runs `use` with the fleet's log, some of whose methods `change` replaces. */
async function withLog(fleet, change, use) {
  const log = await openDecisionLog(fleet.place);
  const changed = change(log);
  const get = (_, name) => changed[name] ?? log[name]?.bind(log);
  return use(new Proxy({}, { get })).finally(() => log.close());
}

const loggedDevices = (fleet) =>
  withLog(
    fleet,
    () => ({}),
    async (log) => JSON.parse(await log.read((await log.unfinished())[0])).devices,
  );

test('a run killed before its decision is aborted, live commit included', async (t) => {
  const fleet = await startFleet(t, PROTOCOLS);
  await killedAt(fleet, 'prepared 3');
  assert.deepEqual(await fleet.routes(), [[], [], ['a']]);
  const logged = await loggedDevices(fleet);
  assert.equal(logged[0].hostKey, fleet.hostKey);
  assert.ok(!JSON.stringify(logged).includes(PASSWORD));
  assert.equal((await fleet.recover()).runs[0].status, 'aborted');
  assert.deepEqual(await fleet.routes(), [[], [], []]);
  await eventually(fleet.proveFree);
});

test('killed after its decision, a two-phase device alone loses the change', async (t) => {
  const fleet = await startFleet(t, PROTOCOLS);
  await killedAt(fleet, 'decided 1');
  const [run] = (await fleet.recover()).runs;
  assert.deepEqual(
    [run.status, ...outcomesOf(run)],
    ['split', 'applied', 'not-applied', 'applied'],
  );
  assert.deepEqual(await fleet.routes(), [['a'], [], ['a']]);
  assert.deepEqual((await fleet.recover()).runs, []);
});

test('a weak device that someone has changed since is unknown', async (t) => {
  const fleet = await startFleet(t, ['named', 'two-phase']);
  await killedAt(fleet, 'decided 1');
  const client = await fleet.devices[1].connect();
  await eventually(() => client.editConfig(route('a', '<metric>9</metric>')));
  assert.deepEqual(outcomesOf((await fleet.recover()).runs[0]), ['applied', 'unknown']);
});

test('the next apply finishes an unfinished run first', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  await killedAt(fleet, 'decided 1');
  const { status, recovered } = await fleet.apply(fleet.plan([route('b'), route('b')]));
  assert.deepEqual([recovered[0].status, status], ['committed', 'committed']);
  assert.deepEqual(await fleet.routes(), [
    ['a', 'b'],
    ['a', 'b'],
  ]);
});

for (const [protocol, fault] of [
  ['named', { rpc: 'commit-prepared' }],
  ['two-phase', { rpc: 'commit-transaction' }],
  ['confirmed-commit', { rpc: 'commit', skip: 1 }],
]) {
  for (const when of ['before', 'after']) {
    test(`a ${protocol} session lost ${when} its commit is reported truly`, async (t) => {
      const fleet = await startFleet(t, ['named', protocol]);
      await fleet.devices[1].setFaults([{ ...fault, action: 'drop', when, times: 1 }]);
      const isLost = protocol === 'two-phase' && when === 'before';
      const result = await fleet.apply();
      assert.equal(result.status, isLost ? 'split' : 'committed');
      assert.deepEqual(outcomesOf(result), ['applied', isLost ? 'not-applied' : 'applied']);
      assert.deepEqual(await fleet.routes(), [['a'], isLost ? [] : ['a']]);
    });
  }
}

test('a confirmed commit that a restart has undone is read back as not applied', async (t) => {
  const fleet = await startFleet(t, ['named', 'confirmed-commit']);
  await killedAt(fleet, 'decided 1');
  await fleet.devices[1].restart();
  assert.deepEqual(outcomesOf((await fleet.recover()).runs[0]), ['applied', 'not-applied']);
});

test("an operator's override is reported, and what they did afterwards is seen", async (t) => {
  const fleet = await startFleet(t, ['named', 'named', 'named']);
  await killedAt(fleet, 'decided 1');
  const logged = await loggedDevices(fleet);
  for (const index of [1, 2]) {
    const client = await fleet.devices[index].connect();
    await client.abortPrepared(logged[index].id);
    await eventually(() => client.editConfig(route(index === 1 ? 'unrelated' : 'a')));
  }
  const [run] = (await fleet.recover()).runs;
  assert.deepEqual(
    [run.status, ...outcomesOf(run)],
    ['split', 'applied', 'not-applied', 'applied'],
  );
  assert.match(run.devices[1].detail, /read back after.*abort/);
});

test('a device stays in the log until it acknowledges, or the run is forgotten', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  const refusal = [{ rpc: 'commit-prepared', action: 'refuse', errorTag: 'resource-denied' }];
  await fleet.devices[1].setFaults(refusal);
  const result = await fleet.apply(fleet.plan([], { retrySeconds: 0 }));
  assert.deepEqual([result.status, ...outcomesOf(result)], ['in-doubt', 'applied', 'unknown']);
  assert.equal((await fleet.recover({ retrySeconds: 0 })).runs[0].status, 'in-doubt');
  await fleet.devices[1].setFaults([]);
  await fleet.devices[0].setFaults(refusal);
  assert.equal((await fleet.recover()).runs[0].status, 'committed');

  const { run } = await fleet.apply(fleet.plan([route('b')], { retrySeconds: 0 }));
  await forgetRun(run, fleet.place);
  assert.deepEqual((await fleet.recover()).runs, []);
  await assert.rejects(forgetRun(run, fleet.place), /not an unfinished run/);
});

/** An apply that has `meanwhile` run between its last prepare and its decision. */
function applyAround(fleet, meanwhile, more = {}) {
  const decide = (log) => async (run, decision) => (await meanwhile(), log.decide(run, decision));
  return withLog(
    fleet,
    (log) => ({ decide: decide(log), ...more }),
    (log) => fleet.apply(fleet.plan(), { log }),
  );
}

test('recover leaves a live run alone', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  let recovery;
  const { run, status } = await applyAround(fleet, async () => (recovery = await fleet.recover()));
  assert.deepEqual(recovery, { runs: [], alive: [run] });
  assert.equal(status, 'committed');
});

test('a coordinator that only looked dead obeys the stored decision', async (t) => {
  const fleet = await startFleet(t, PROTOCOLS);
  const noClaim = { claim: async () => ({ release: async () => {} }) };
  const result = await applyAround(fleet, () => fleet.recover({ retrySeconds: 0 }), noClaim);
  assert.equal(result.status, 'aborted');
  assert.match(result.reason, /took this run for dead/);
  assert.deepEqual(await fleet.routes(), [[], [], []]);
});

test('a commit gets past the locks of a coordinator that has vanished without a trace', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  let recovery;
  const vanishing = (log) => ({
    claim: async () => ({ release: async () => {} }),
    async decide(run, proposed) {
      const decision = await log.decide(run, proposed);
      recovery = { ...(await fleet.recover()).runs[0], routes: await fleet.routes() };
      return decision;
    },
  });
  const { status } = await withLog(fleet, vanishing, (log) => fleet.apply(fleet.plan(), { log }));
  assert.deepEqual([recovery.status, recovery.routes], ['committed', [['a'], ['a']]]);
  assert.equal(status, 'committed');
});

test('nothing is sent if the decision cannot be read back', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  const mute = (log) => ({
    decide: (...values) => log.decide(...values).then(() => Promise.reject(new Error('gone'))),
  });
  const result = await withLog(fleet, mute, (log) => fleet.apply(fleet.plan(), { log }));
  assert.equal(result.status, 'in-doubt');
  assert.deepEqual(await fleet.routes(), [[], []]);
  assert.equal((await fleet.recover()).runs[0].status, 'committed');
});

test('Ctrl-C counts for as long as the log has not taken a decision', async (t) => {
  const fleet = await startFleet(t, PROTOCOLS);
  const controller = new AbortController();
  const failingOnce = (log) => ({
    async decide(run, proposed) {
      if (controller.signal.aborted) return log.decide(run, proposed);
      controller.abort();
      throw new Error('no answer');
    },
  });
  const { signal } = controller;
  const result = await withLog(fleet, failingOnce, (log) =>
    fleet.apply(fleet.plan(), { log, signal }),
  );
  assert.deepEqual([result.status, result.reason], ['aborted', 'interrupted']);
  assert.deepEqual(await fleet.routes(), [[], [], []]);
});

test("a weak device's own words for refusing the commit are reported", async (t) => {
  const fleet = await startFleet(t, ['named', 'two-phase']);
  const refusal = { rpc: 'commit-transaction', action: 'refuse', message: 'out of TCAM' };
  await fleet.devices[1].setFaults([refusal]);
  const { status, devices } = await fleet.apply();
  assert.equal(status, 'split');
  assert.match(devices[1].detail, /refused the commit: .*out of TCAM; read back/);
});

test('nothing is prepared if the participants cannot be logged', async (t) => {
  const fleet = await startFleet(t, PROTOCOLS);
  const full = () => ({ write: () => Promise.reject(new Error('the disk is full')) });
  const result = await withLog(fleet, full, (log) => fleet.apply(fleet.plan(), { log }));
  assert.deepEqual([result.status, result.reason], ['aborted', 'the disk is full']);
  await fleet.proveFree();
});

test('with the log in PostgreSQL, another host finishes the run', needsPostgres(), async (t) => {
  const postgres = await startPostgres();
  t.after(postgres.stop);
  const place = { store: await postgres.createDatabase() };
  const fleet = await startFleet(t, ['named', 'named']);
  await killedAt(fleet, 'decided 1', { place });
  const run = await eventually(async () => (await fleet.recover(place)).runs[0]);
  assert.equal(run.status, 'committed');
  assert.deepEqual(await fleet.routes(), [['a'], ['a']]);
});

test(
  'a run whose server is killed after prepare commits on the standby',
  needsPostgres(),
  async (t) => {
    const postgres = await startPostgres();
    t.after(postgres.stop);
    const store = await postgres.createDatabase();
    const flags = ['--no-mpls', '--yang', LAB_MODULE, '--store', store];
    const owner = await serve(t, flags);
    const { hostKey } = (await owner.connect()).server;
    const port = await freePort();
    const standby = launchServe(t, [...flags, '--port', port]);
    await standby.logs(/standing by/);
    const addresses = [owner.port, port].map((it) => `127.0.0.1:${it}`);
    const devices = [{ addresses, hostKey, password: PASSWORD, edits: [route('a')] }];
    const onEvent = ({ type }) => type === 'decided' && owner.kill();
    const { status } = await apply({ devices, retrySeconds: 600 }, { store, onEvent });
    assert.equal(status, 'committed');
    assert.deepEqual(await routesIn(await (await standby.listening()).connect()), ['a']);
  },
);
