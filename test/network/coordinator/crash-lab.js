// Devices in processes of their own, on which runs are crashed, recovered and checked.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { apply } from '../../../dist/network/coordinator/apply.js';
import { recover } from '../../../dist/network/coordinator/recover.js';
import { listRuns } from '../../../dist/network/coordinator/runs.js';
import { eventually } from '../../support/eventually.js';
import { freePort } from '../../support/free-port.js';
import { PASSWORD, serve } from '../../support/server.js';
import { temporaryFolder } from '../../support/temporary-folder.js';
import { faultyApply } from './faulty-apply.js';
import { LAB_MODULE, proveFree, route, routesIn } from './lab.js';

const COORDINATOR = fileURLToPath(new URL('faulty-apply.js', import.meta.url));
const PREPARED = `<transactions xmlns="urn:lockstep:transactions"><transaction><state>prepared</state></transaction></transactions>`;

/** The protocols under which the devices agree after any one crash, though none has transactions. */
export const REWRITING_PROTOCOLS = ['session-confirmed', 'plain-commit', 'plain-write'];

/** Every step of a run on `count` devices. */
export function stepsOf(count) {
  const each = (type) => Array.from({ length: count }, (_, index) => `${type} ${index + 1}`);
  const early = ['protocols 1', 'locked 1', ...each('staged'), 'logged 1'];
  return [...early, ...each('prepared'), 'decided 1', ...each('settled')];
}

/** Runs a coordinator that kills itself, and gives the events that it lived to see. */
export async function doomedApply(scenario) {
  const stdio = ['ignore', 'pipe', 'inherit'];
  const child = spawn(process.execPath, [COORDINATOR, JSON.stringify(scenario)], { stdio });
  const [output, [, signal]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  assert.equal(signal, 'SIGKILL');
  return output.split('\n').filter(Boolean).map(JSON.parse);
}

function flagsFor(protocol) {
  const folder = temporaryFolder({ 'bare.yaml': 'extends: iosxe\nhello: { hide: [candidate] }' });
  const personality = {
    'session-confirmed': 'junos',
    'plain-commit': 'iosxe',
    'plain-write': join(folder, 'bare.yaml'),
  }[protocol];
  return personality ? ['--personality', personality] : [];
}

async function startRouter(t, protocol) {
  const [port, data] = [await freePort(), temporaryFolder()];
  const flags = ['--port', port, '--data', data, '--no-mpls', '--yang', LAB_MODULE];
  const router = {
    port,
    async start() {
      router.server = await serve(t, [...flags, ...flagsFor(protocol)]);
      router.client = await router.server.connect();
      return router;
    },
  };
  return router.start();
}

/** One device for each protocol given. */
export async function startCrashLab(t, protocols) {
  const routers = await Promise.all(protocols.map((protocol) => startRouter(t, protocol)));
  const place = { data: temporaryFolder() };
  const devices = routers.map(({ port, client: { server } }) => {
    return {
      host: '127.0.0.1',
      port,
      password: PASSWORD,
      hostKey: server.hostKey,
      allowUnsafe: true,
    };
  });
  const committed = [];
  let rounds = 0;

  async function crash({ victim: index, isUndo, ...scenario }, name) {
    const router = routers[index];
    const plan = {
      devices: devices.map((it) => ({ ...it, edits: [route(name)] })),
      retrySeconds: 0,
    };
    const victim = { port: router.port, pid: router.server.child.pid };
    const undoes = isUndo ? (await apply(plan, place)).run : undefined;
    const full = { ...scenario, plan, undoes, place, victim };
    const events = [];
    let result;
    if (scenario.faults.includes('coordinator')) events.push(...(await doomedApply(full)));
    else result = await faultyApply(full, (event) => events.push(event));
    if (scenario.faults.includes('device')) await router.server.ended.then(router.start);
    return { decision: events.find(({ type }) => type === 'decided')?.decision, result };
  }

  /** One run or undo, its fault, the recovery and the checks. Tells how the run ended, and who ended it. */
  async function round(scenario) {
    const name = `r${String(++rounds).padStart(5, '0')}`;
    const { decision, result } = await crash(scenario, name);
    const { runs, alive } = await recover({ ...place, devices });
    assert.deepEqual(alive, []);
    assert.deepEqual(await recover({ ...place, devices }), { runs: [], alive: [] });

    const found = await Promise.all(routers.map(({ client }) => routesIn(client)));
    const isThere = found[0].includes(name);
    const status = isThere === !scenario.isUndo ? 'committed' : 'aborted';
    if (isThere) committed.push(name);
    for (const routes of found) assert.deepEqual(routes, committed, 'the devices disagree');
    if (decision) assert.equal(status, decision === 'commit' ? 'committed' : 'aborted');
    if (result?.status !== 'in-doubt') assert.equal(result?.status ?? status, status);
    for (const run of runs) assert.equal(run.status, status);
    if (decision) assert.equal((await listRuns(place))[0].status, status);

    for (const { client } of routers) {
      assert.doesNotMatch((await client.get({ filter: PREPARED })).text, /prepared/);
      // A device may need a moment to notice that a session has gone.
      await eventually(() => proveFree(client));
    }
    return { status, wasRecovered: runs.length > 0 };
  }
  return { round };
}
