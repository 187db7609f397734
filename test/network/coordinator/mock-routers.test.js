// Habits that no personality has, on routers that do not give their schemas.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { diff } from '../../../dist/network/coordinator/diff.js';
import { doomedApply } from './crash-lab.js';
import { route } from './lab.js';
import { fleetWithMock, refusal } from './mock-router.js';

const PERSISTENT = ['candidate:1.0', 'validate:1.0', 'confirmed-commit:1.1'];
const killedAt = ({ plan, place }, step) =>
  doomedApply({ plan: plan(), place, step, faults: ['coordinator'], delayMs: 0 });

test('without schemas, undo still removes only its own entries and values', async (t) => {
  const fleet = await fleetWithMock(t, PERSISTENT);
  const applying = async (xml) => (await fleet.apply(fleet.plan([xml, xml]))).run;
  const first = await applying(route('a'));
  const second = await applying(route('a', '<metric>1</metric>'));
  await applying(route('b'));
  assert.equal((await fleet.undo(first)).devices[1].conflicts.length, 1);
  for (const run of [second, first]) assert.equal((await fleet.undo(run)).status, 'committed');
  assert.deepEqual(await fleet.routes(), [['b'], ['b']]);
  const swap = await applying({ content: route('c'), replace: true });
  assert.equal((await fleet.undo(swap)).status, 'committed');
  assert.deepEqual(await fleet.routes(), [['b'], ['b']]);
});

/** As on Junos, the commit outlives its session, and the next commit of any session confirms it. */
function lingeringCommit(state) {
  return async (request, { ask }) => {
    if (request.startsWith('<lock') && request.includes('running'))
      return refusal('operation-not-supported');
    if (!request.startsWith('<commit')) return undefined;
    const token = state.isPending ? '<persist-id>x</persist-id>' : '';
    state.isPending = request.includes('<confirmed/>');
    return ask(`<commit>${state.isPending ? '<confirmed/><persist>x</persist>' : token}</commit>`);
  };
}

for (const [step, routes] of [
  ['prepared 2', []],
  ['decided 1', ['a']],
]) {
  test(`a commit that outlives its session is settled after a crash at ${step}`, async (t) => {
    const state = {};
    const fleet = await fleetWithMock(
      t,
      ['candidate:1.0', 'confirmed-commit:1.0'],
      lingeringCommit(state),
    );
    await killedAt(fleet, step);
    assert.deepEqual([state.isPending, (await fleet.routes())[1]], [true, ['a']]);
    assert.equal((await fleet.recover()).runs[0].status, routes[0] ? 'committed' : 'aborted');
    assert.deepEqual([state.isPending, await fleet.routes()], [false, [routes, routes]]);
  });
}

test('a commit whose timer runs out just as recovery confirms it is sent again', async (t) => {
  const state = {};
  const linger = lingeringCommit(state);
  const offers = ['candidate:1.0', 'confirmed-commit:1.0'];
  const fleet = await fleetWithMock(t, offers, async (request, session) => {
    if (state.isPending && request.startsWith('<discard-changes')) {
      state.isPending = false;
      await session.ask('<cancel-commit><persist-id>x</persist-id></cancel-commit>');
    }
    return linger(request, session);
  });
  await killedAt(fleet, 'decided 1');
  assert.equal((await fleet.recover()).runs[0].status, 'committed');
  assert.deepEqual(await fleet.routes(), [['a'], ['a']]);
});

test('a single lock is found out even if its refusal names no holder', async (t) => {
  const fleet = await fleetWithMock(t, PERSISTENT, (request, session) => {
    if (!/^<(un)?lock/.test(request)) return undefined;
    if (request.startsWith('<lock') && session.hasLock) return refusal('lock-denied');
    session.hasLock = request.startsWith('<lock');
    return undefined;
  });
  assert.equal((await fleet.apply(fleet.plan([], { lockWaitSeconds: 0 }))).status, 'committed');
});

test("a commit that another session's read has spoilt is sent again", async (t) => {
  let isPending = false;
  let isSpoilt = false;
  const fleet = await fleetWithMock(t, PERSISTENT, async (request, { ask }) => {
    const token = /<persist-id>.*<\/persist-id>/.exec(request)?.[0];
    if (!token) isSpoilt ||= isPending;
    isPending = request.includes('<confirmed/>') || (isPending && !token);
    if (!token || !isSpoilt) return undefined;
    await ask(`<cancel-commit>${token}</cancel-commit>`);
    return refusal('operation-failed');
  });
  const { status, devices } = await fleet.apply();
  assert.deepEqual([status, await fleet.routes()], ['committed', [['a'], ['a']]]);
  assert.match(devices[1].detail, /sent again/);
});

test('a commit that gets an empty reply is not reported as made', async (t) => {
  const fleet = await fleetWithMock(t, PERSISTENT, (request) =>
    request.includes('<confirmed/>') ? '' : undefined,
  );
  const { status, devices } = await fleet.apply();
  assert.deepEqual([status, await fleet.routes()], ['aborted', [[], []]]);
  assert.match(devices[1].detail, /neither <ok\/> nor an error/);
});

test('a draft that a lock does not protect is shown when it is discarded', async (t) => {
  const fleet = await fleetWithMock(t, PERSISTENT, (request) =>
    /^<(un)?lock/.test(request) ? '<ok/>' : undefined,
  );
  await (await fleet.devices[1].connect()).editConfig(route('draft'), { target: 'candidate' });
  const { devices } = await fleet.apply();
  assert.match(devices[1].warnings[0], /has been discarded:.*<name>draft</s);
  assert.deepEqual(await fleet.routes(), [['a'], ['a']]);
});

test('an edit of a value that cannot be read is committed, though its diff is empty', async (t) => {
  const fleet = await fleetWithMock(t, PERSISTENT, async (request, { ask }) =>
    request.startsWith('<get-config')
      ? (await ask(request)).replace(/<metric>\d+<\/metric>/g, '')
      : undefined,
  );
  await fleet.apply();
  const { run, devices } = await fleet.apply(
    fleet.plan([route('a'), route('a', '<metric>3</metric>')]),
  );
  assert.equal(devices[1].unchanged, undefined);
  assert.match((await (await fleet.devices[1].connect()).getConfig()).text, /<metric>3</);
  assert.match((await fleet.undo(run)).devices[0].warnings[0], /is not undone/);
});

test('a router that shows nothing is not said to be as planned', async (t) => {
  const fleet = await fleetWithMock(t, PERSISTENT, (request) =>
    request.startsWith('<get-config') ? '<data/>' : undefined,
  );
  const { status, devices } = await diff(fleet.plan(), fleet.place);
  assert.equal(status, 'failed');
  assert.match(devices[1].detail, /shows nothing of what the edits write/);
});
