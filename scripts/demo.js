// Three routers take an LSP together; then one refuses a second LSP, and none takes it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { resultLines } from '../dist/cli/output/run-report.js';
import { apply, readPlan, startServer } from '../dist/index.js';

const data = mkdtempSync(join(tmpdir(), 'lockstep-demo-'));
const server = await startServer({ data, devices: ['pe1', 'p1', 'pe2'].map((name) => ({ name })) });
const say = (lines) => console.log(lines.join('\n').replace(/^/gm, '   '));

function onEvent(event) {
  if (event.type === 'prepared') say([`${event.device} is prepared`]);
  if (event.type === 'decided') say([`decision: ${event.decision}`]);
}

async function applyExample(file) {
  const plan = await readPlan(fileURLToPath(new URL(`../examples/lsp/${file}`, import.meta.url)));
  const { password, hostKey } = server;
  const devices = plan.devices.map(({ name, edits }, index) => {
    return { name, edits, password, hostKey, host: server.host, port: server.devices[index].port };
  });
  const result = await apply({ devices }, { data, onEvent });
  say(resultLines(result));
  return result.status;
}

/** Prints each router's labels, and gives its whole configuration. */
async function showRouters() {
  const configurations = [];
  for (const device of server.devices) {
    const client = await device.connect();
    const { text } = await client.getConfig();
    await client.close();
    const labels = (leaf) => text.match(new RegExp(`(?<=<${leaf}>)\\d+`, 'g'))?.join(', ') ?? '-';
    const [incoming, outgoing] = ['mplsInSegmentLabel', 'mplsOutSegmentTopLabel'].map(labels);
    say([`${device.name.padEnd(3)}  label in: ${incoming.padEnd(4)}  label out: ${outgoing}`]);
    configurations.push(text);
  }
  return configurations.join();
}

try {
  console.log('1. Three routers are running.');
  say(server.devices.map(({ name, host, port }) => `${name.padEnd(3)}  ${host}:${port}`));
  console.log('\n2. One transaction sets up an LSP across them (examples/lsp/plan.yaml).');
  const first = await applyExample('plan.yaml');
  const before = await showRouters();
  console.log('\n3. A second LSP asks pe2 for a label that is taken (examples/lsp/clash.yaml).');
  const second = await applyExample('clash.yaml');
  const after = await showRouters();
  if (first !== 'committed' || second !== 'aborted' || after !== before) {
    throw new Error('the demo did not go as it should');
  }
  console.log('\nAll three routers are exactly as they were before the refused change.');
} finally {
  await server.close();
  rmSync(data, { recursive: true });
}
