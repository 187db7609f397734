import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually } from '../../support/eventually.js';
import { freePort } from '../../support/free-port.js';
import { outcomesOf, PROTOCOLS, startFleet } from './fleet.js';
import { DANGLING_ROUTE, route } from './lab.js';

const NOTHING = [[], [], []];

test('each device gets its strongest protocol, and a live commit comes last', async (t) => {
  const fleet = await startFleet(t, PROTOCOLS.toReversed());
  const events = [];
  const result = await fleet.apply(fleet.plan(), { onEvent: (event) => events.push(event) });
  assert.equal(result.status, 'committed');
  assert.deepEqual(await fleet.routes(), [['a'], ['a'], ['a']]);
  await fleet.proveFree();
  assert.deepEqual(
    events[0].devices.map(({ protocol }) => protocol),
    PROTOCOLS.toReversed(),
  );
  assert.match(events[0].devices[2].guarantee, /through every failure/);
  const steps = [...new Set(events.map(({ type }) => type))].join(' ');
  assert.equal(steps, 'protocols locked staged logged prepared decided settled');
  assert.equal(events.findLast(({ type }) => type === 'prepared').device, 'd0');
  assert.deepEqual(await fleet.recover(), { runs: [], alive: [] });
});

test('a small change costs a Lockstep device two reads, and one of a fleet its schemas', async (t) => {
  const fleet = await startFleet(t, ['named', 'named', 'named']);
  await fleet.apply();
  const sent = fleet.devices.map(({ requests }) => requests.map(({ rpc }) => rpc));
  assert.ok(sent.filter((rpcs) => rpcs.includes('get-schema')).length <= 1);
  for (const rpcs of sent) {
    assert.deepEqual(rpcs.slice(rpcs.indexOf('lock')), [
      ...['lock', 'get-config', 'start-transaction', 'edit-config', 'get-config'],
      ...['prepare-transaction', 'commit-prepared', 'unlock', 'close-session'],
    ]);
  }
});

test('a device in memory says that it promises less', async (t) => {
  const fleet = await startFleet(t, ['named'], {});
  const events = [];
  await fleet.apply(fleet.plan(), { onEvent: (event) => events.push(event) });
  assert.match(events[0].devices[0].guarantee, /unless the device restarts/);
});

test('a refusal by any one device leaves all untouched, and nothing ever live', async (t) => {
  const fleet = await startFleet(t, PROTOCOLS);
  for (const bad of [DANGLING_ROUTE, route('a', '<metric>256</metric>')]) {
    for (const index of PROTOCOLS.keys()) {
      const result = await fleet.apply(fleet.plan(Object.assign([], { [index]: bad })));
      assert.equal(result.status, 'aborted');
      assert.deepEqual(
        result.devices.map(({ errors }) => !!errors),
        PROTOCOLS.map((_, at) => at === index),
      );
      await fleet.proveFree();
    }
  }
  assert.deepEqual(await fleet.routes(), NOTHING);
  const history = await (
    await fleet.devices[2].connect()
  ).rpc('<get-history xmlns="urn:lockstep:history"/>');
  assert.doesNotMatch(history.text, /route/);
});

test('a transaction that fails to start sends no edit', async (t) => {
  const fleet = await startFleet(t, PROTOCOLS);
  await fleet.devices[0].setFaults([{ rpc: 'start-transaction', action: 'refuse' }]);
  assert.equal((await fleet.apply()).status, 'aborted');
  assert.deepEqual(await fleet.routes(), NOTHING);
});

test('a device with no protocol, or out of reach, stops the run at once', async (t) => {
  const fleet = await startFleet(t, ['named', 'none', 'named']);
  const plan = fleet.plan();
  plan.devices[2].port = await freePort();
  const events = [];
  const { status, devices } = await fleet.apply(plan, { onEvent: (event) => events.push(event) });
  assert.equal(status, 'aborted');
  assert.match(devices[1].detail, /offers neither transactions nor/);
  assert.match(devices[2].detail, /nothing listens there/);
  assert.deepEqual(events, []);
});

test("a device's addresses are tried in order", async (t) => {
  const fleet = await startFleet(t, ['named']);
  const { host, port, ...device } = fleet.plan().devices[0];
  const addresses = [`${host}:${await freePort()}`, `${host}:${port}`];
  assert.equal((await fleet.apply({ devices: [{ ...device, addresses }] })).status, 'committed');
});

test('one device under two names is found out', async (t) => {
  const fleet = await startFleet(t, ['named']);
  const [device] = fleet.plan().devices;
  const { reason } = await fleet.apply({
    devices: [device, { ...device, name: 'e', host: 'localhost' }],
  });
  assert.match(reason, /d0 and e are one device/);
});

test('a dry run gives each diff, and changes nothing', async (t) => {
  const fleet = await startFleet(t, PROTOCOLS);
  await fleet.apply(fleet.plan([route('a', '<metric>1</metric>')]));
  const edits = [route('a', '<metric>02</metric>'), route('a'), route('b')];
  const { status, devices } = await fleet.apply(fleet.plan(edits), { dryRun: true });
  assert.equal(status, 'checked');
  const changes = devices.map(({ diff }) => diff.filter((line) => line[0] !== ' '));
  assert.deepEqual(changes, [
    ['-     <metric>1</metric>', '+     <metric>2</metric>'],
    [],
    ['+   <route>', '+     <name>b</name>', '+   </route>'],
  ]);
  for (const index of PROTOCOLS.keys()) {
    const plan = fleet.plan(Object.assign([], { [index]: DANGLING_ROUTE }));
    assert.equal((await fleet.apply(plan, { dryRun: true })).status, 'aborted');
  }
  assert.deepEqual(await fleet.routes(), [['a'], ['a'], ['a']]);
  await fleet.proveFree();
});

test('nothing is held while a person decides, and only what was shown is applied', async (t) => {
  const fleet = await startFleet(t, PROTOCOLS);
  const answering = (answer, meanwhile = fleet.proveFree) =>
    fleet.apply(fleet.plan(), { confirm: () => meanwhile().then(() => answer) });
  assert.equal((await answering(false)).status, 'aborted');
  assert.deepEqual(await fleet.routes(), NOTHING);
  const meddle = async () => (await fleet.devices[1].connect()).editConfig(route('a'));
  assert.match((await answering(true, meddle)).reason, /d1 has changed since its diff was shown/);
  assert.equal((await answering(true)).status, 'committed');
});

test('an interruption aborts everywhere before the decision, and not after it', async (t) => {
  const fleet = await startFleet(t, PROTOCOLS);
  const interruptedAt = (isStep) => {
    const controller = new AbortController();
    const onEvent = (event) => isStep(event) && controller.abort();
    return fleet.apply(fleet.plan(), { signal: controller.signal, onEvent });
  };
  const steps = ['protocols', 'staged', 'logged', 'prepared'].map(
    (step) => (it) => it.type === step,
  );
  for (const isStep of [...steps, (it) => it.type === 'prepared' && it.device === 'd2']) {
    const { status, reason } = await interruptedAt(isStep);
    assert.deepEqual([status, reason], ['aborted', 'interrupted']);
    assert.deepEqual(await fleet.routes(), NOTHING);
    await eventually(fleet.proveFree);
  }
  assert.equal((await interruptedAt(({ type }) => type === 'decided')).status, 'committed');
});

test('a prepare that gets no answer is aborted by name', async (t) => {
  const fleet = await startFleet(t, ['named', 'named']);
  await fleet.devices[1].setFaults([{ rpc: 'prepare-transaction', action: 'drop', when: 'after' }]);
  const result = await fleet.apply();
  assert.deepEqual(
    [result.status, ...outcomesOf(result)],
    ['aborted', 'not-applied', 'not-applied'],
  );
  await eventually(fleet.proveFree);
});

test('coordinators that list the devices in opposite orders all commit', async (t) => {
  const fleet = await startFleet(t, [...PROTOCOLS, 'named']);
  const names = ['a', 'b', 'c', 'd'];
  const runs = names.map((name, index) => {
    const plan = fleet.plan(Array(4).fill(route(name)), { lockWaitSeconds: 600 });
    if (index % 2) plan.devices.reverse();
    return fleet.apply(plan);
  });
  assert.deepEqual(
    (await Promise.all(runs)).map(({ status }) => status),
    Array(4).fill('committed'),
  );
  assert.deepEqual(await fleet.routes(), Array(4).fill(names));
});

test("someone else's lock, or their edits in the candidate, are respected", async (t) => {
  const fleet = await startFleet(t, ['named', 'confirmed-commit']);
  const plan = fleet.plan([], { lockWaitSeconds: 0 });
  const [holder, editor] = await Promise.all(fleet.devices.map((device) => device.connect()));
  await holder.lock();
  assert.equal((await fleet.apply(plan)).devices[0].errors[0].tag, 'lock-denied');
  await holder.unlock();
  await editor.editConfig(route('theirs'), { target: 'candidate' });
  assert.equal((await fleet.apply(plan)).devices[1].errors[0].tag, 'lock-denied');
  assert.match((await editor.getConfig({ source: 'candidate' })).text, /theirs/);
});

test('a run does not commit without a safe margin on the timer', async (t) => {
  const fleet = await startFleet(t, PROTOCOLS);
  const slow = { rpc: 'commit', action: 'delay', when: 'after', delayMs: 600, times: 1 };
  await fleet.devices[2].setFaults([slow]);
  const { status, reason } = await fleet.apply(fleet.plan([], { confirmTimeoutSeconds: 1 }));
  assert.equal(status, 'aborted');
  assert.match(reason, /raise confirmTimeoutSeconds/);
  assert.deepEqual(await fleet.routes(), NOTHING);
});
