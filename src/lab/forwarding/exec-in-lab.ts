import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { InputError, printable, quoted, suggestion } from '../../base/index.js';
import { LabSite } from './lab-site.js';
import { switchEnvironment } from './lab-switch.js';
import { pathOf, requireTools } from './tools.js';

const PASSED_ON = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs a command in a host or device of the lab on the folder `data`, and gives its exit status. */
export async function execInLab(
  data: string,
  name: string,
  command: readonly string[],
): Promise<number> {
  requireTools('lab exec', ['ip']);
  const { nodes } = new LabSite(data);
  if (!nodes) {
    throw new InputError(
      printable(
        `no lab that forwards is running on ${data}; start one with lab up PLAN --forward, or give its --data`,
      ),
    );
  }
  const node = nodes.find((each) => each.name === name);
  if (!node) {
    const names = nodes.map((each) => each.name);
    const advice = suggestion(name, names) || `; choose from ${printable(names.join(', '))}`;
    throw new InputError(`the lab has no host or device ${quoted(name)}${advice}`);
  }
  const env = { ...process.env, ...(node.folder && switchEnvironment(node.folder)) };
  const child = spawn(pathOf('ip'), ['netns', 'exec', node.namespace, ...command], {
    stdio: 'inherit',
    env,
  });
  for (const signal of PASSED_ON) process.on(signal, () => child.kill(signal));
  const [status, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
  return status ?? 128 + constants.signals[signal];
}
