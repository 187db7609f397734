// Ordinary devices that bend RFC 6241, each beside one that keeps it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { reply, scriptedServer } from '../client/scripted-server.js';
import { outcomesOf, startFleet } from './fleet.js';
import { route } from './lab.js';

const REFUSAL = '<rpc-error><error-tag>operation-failed</error-tag></rpc-error>';
const HANG_UP = Symbol('hang up');

function answer(state, request) {
  const source = /^<get-config><source><(\w+)/.exec(request)?.[1];
  if (source) return `<data>${state[source]}</data>`;
  if (request.startsWith('<edit-config')) state.candidate += route('a');
  if (request.startsWith('<discard-changes')) state.candidate = state.running;
  if (request.startsWith('<cancel-commit')) state.running = state.before;
  if (request.includes('<confirmed/>'))
    [state.before, state.running] = [state.running, state.candidate];
  return '<ok/>';
}

/** `quirk(state, request)` gives an answer in place of the right one, or undefined. */
async function applyWith(t, quirk, { start, dryRun } = {}) {
  const state = { running: '', candidate: '', ...start };
  async function serve(channel) {
    for (let next; (next = await channel.request());) {
      const [id, request] = next;
      const content = quirk(state, request) ?? answer(state, request);
      if (content === HANG_UP) return channel.destroy();
      await channel.send(reply(id, content));
    }
  }
  const offers = ['candidate:1.0', 'validate:1.0', 'confirmed-commit:1.1'];
  const odd = { ...(await scriptedServer(t, serve, { offers })), edits: [route('a')] };
  const fleet = await startFleet(t, ['named']);
  const result = await fleet.apply({ devices: [...fleet.plan().devices, odd] }, { dryRun });
  return { ...result, state, routes: await fleet.routes() };
}

test('a device that says ok to a commit and does nothing stops the run', async (t) => {
  const idle = (state, request) => (request.includes('commit') ? '<ok/>' : undefined);
  const { status, devices, routes } = await applyWith(t, idle);
  assert.deepEqual([status, routes], ['aborted', [[]]]);
  assert.match(devices[1].detail, /running configuration did not change/);
});

test('a commit that is refused and goes live all the same is cancelled', async (t) => {
  const { status, state, routes } = await applyWith(t, (state, request) =>
    request.includes('<confirmed/>') ? (answer(state, request), REFUSAL) : undefined,
  );
  assert.deepEqual([status, state.running, routes], ['aborted', '', [[]]]);
});

test('an ok to the token of a commit that has been undone is not believed', async (t) => {
  const result = await applyWith(t, (state, request) => {
    if (!request.includes('<persist-id>') || state.hasRestarted) return undefined;
    Object.assign(state, { running: '', candidate: '', hasRestarted: true });
    return HANG_UP;
  });
  assert.deepEqual([result.status, ...outcomesOf(result)], ['split', 'applied', 'not-applied']);
});

test('a candidate that lags behind running is not what the diff is made from', async (t) => {
  const start = { running: '<kept xmlns="urn:lab">1</kept>' };
  const { devices } = await applyWith(t, () => undefined, { start, dryRun: true });
  assert.deepEqual(devices[1].diff, devices[0].diff);
});
