import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from '../../dist/index.js';
import { lockstep } from '../../test/support/server.js';
import { temporaryFolder } from '../../test/support/temporary-folder.js';
import { asYaml, gridPlan } from '../data/grid-plan.js';
import { startLockstep } from '../servers/lockstep.js';

/** The whole command, from the start of its process. */
async function timed(cwd, plan, command, ...flags) {
  writeFileSync(join(cwd, 'plan.yaml'), asYaml(plan));
  const start = performance.now();
  const { status, stdout, stderr } = await lockstep([command, 'plan.yaml', ...flags], { cwd });
  if (status !== 0) throw new Error(`lockstep ${command} failed:\n${stdout.slice(-2000)}${stderr}`);
  return { ms: performance.now() - start, stdout };
}

async function historyOf(login) {
  const client = await connect(login);
  const { text } = await client.rpc('<get-history xmlns="urn:lockstep:history"/>');
  await client.close();
  return text;
}

const pathOf = ({ hops }) => hops.map(({ device }) => device);

/** The plan with one line changed: an LSP that turns a corner avoids its first hop. */
function withOneMoved(plan, services) {
  const turns = ({ hops }) => new Set(hops.map(({ outInterface }) => outInterface)).size > 2;
  const old = services.find(turns) ?? services[0];
  const change = turns(old) ? { avoid: [pathOf(old)[1]] } : { php: true };
  const lsps = plan.lsps.map((lsp) => (lsp.name === old.name ? { ...lsp, ...change } : lsp));
  return { old, moved: { ...plan, lsps } };
}

async function measurePlan(logins, size, record) {
  const [cwd, plan] = [temporaryFolder(), gridPlan(logins, size)];
  const first = await timed(cwd, plan, 'apply');
  const traced = await timed(cwd, plan, 'trace', '--json');
  const { old, moved } = withOneMoved(plan, JSON.parse(traced.stdout).services);
  const before = await Promise.all(logins.map(historyOf));
  const moving = await timed(cwd, moved, 'apply');
  const after = await Promise.all(logins.map(historyOf));

  const [now] = JSON.parse((await timed(cwd, moved, 'trace', old.name, '--json')).stdout).services;
  const onPaths = [...pathOf(old), ...pathOf(now)];
  const written = plan.devices.filter((_, at) => after[at] !== before[at]).map(({ name }) => name);
  if (written.length === 0 || written.some((name) => !onPaths.includes(name))) {
    throw new Error(`moving ${old.name} over ${onPaths.join()} wrote to [${written.join()}]`);
  }
  record('firstApply', size, first.ms);
  record('trace', size, traced.ms);
  record('movingApply', size, moving.ms);
}

/** Each size starts from empty devices, and is timed once. */
export async function measureServices({ planSizes, applyDevices }, record) {
  for (const size of planSizes) {
    const fleet = await startLockstep([], { devices: Math.max(2, applyDevices) });
    try {
      await measurePlan(
        fleet.ports.map((port) => ({ ...fleet.login, port })),
        size,
        record,
      );
    } finally {
      await fleet.stop();
    }
  }
}
