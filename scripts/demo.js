// One short plan provisions three routers. Then an LSP is moved, and a refused change lands nowhere.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { resultLines } from '../dist/cli/output/run-report.js';
import { traceLines } from '../dist/cli/output/trace-report.js';
import { apply, readPlan, startServer, trace } from '../dist/index.js';

const FILE = fileURLToPath(new URL('../examples/services/plan.yaml', import.meta.url));

const written = await readPlan(FILE);
const data = mkdtempSync(join(tmpdir(), 'lockstep-demo-'));
// On free ports, so that the demo runs beside a lab of the same plan.
const server = await startServer({ data, devices: written.devices.map(({ name }) => ({ name })) });
const { password, hostKey } = server;
const devices = written.devices.map((device, index) => {
  return { ...device, password, hostKey, port: server.devices[index].port };
});
const plan = { ...written, devices };

const say = (lines) => console.log([...lines].join('\n').replace(/^(?=.)/gm, '   '));

function expect(isSo) {
  if (!isSo) throw new Error('the demo did not go as it should');
}

async function applying(next, status) {
  const result = await apply(next, { data });
  say(resultLines(result));
  expect(result.status === status);
}

async function tracing(service) {
  const result = await trace(plan, { service });
  say(['', ...traceLines(result)]);
  expect(result.ok);
  return result;
}

try {
  console.log('1. The plan (examples/services/plan.yaml):');
  say([readFileSync(FILE, 'utf8')]);

  console.log(
    '2. lockstep apply chooses the paths and labels, and lockstep trace reads them back.',
  );
  await applying(plan, 'committed');
  await tracing();

  console.log('\n3. With avoid: [p1], east moves. Its new path is there before the old one goes.');
  const [east, ...others] = plan.lsps;
  await applying({ ...plan, lsps: [{ ...east, avoid: ['p1'] }, ...others] }, 'committed');
  await tracing('east');

  console.log('\n4. A new LSP, while p1 is set to refuse. No router takes any of it.');
  const before = await trace(plan);
  const refusal = {
    rpc: 'prepare-transaction',
    action: 'refuse',
    message: 'the label table is full',
  };
  await server.devices[1].setFaults([refusal]);
  const lsps = [...plan.lsps, { name: 'spare', from: 'pe1', to: 'pe2' }];
  await applying({ ...plan, lsps }, 'aborted');
  expect(isDeepStrictEqual(await trace(plan), before));
} finally {
  await server.close();
  rmSync(data, { recursive: true });
}
