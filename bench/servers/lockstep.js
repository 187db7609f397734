import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PUBLIC_HOST_KEY_FILE } from '../../dist/server/data-folder.js';
import { launchServe } from '../../test/support/server.js';
import { temporaryFolder } from '../../test/support/temporary-folder.js';
import { COMMON_STEPS, OWN_STEPS } from '../measure/steps.js';

/** `lockstep serve` with its defaults: the embedded store, every rule, the usual log. */
export async function startLockstep(flags, { folder = temporaryFolder(), devices = 1 } = {}) {
  const server = launchServe(undefined, ['--data', folder, '--devices', devices, ...flags]);
  // `listening` polls, which would blur the time that a start takes.
  await Promise.race([once(server.child.stdout, 'data'), server.ended]);
  const { host, port, ports, user, password, child, stop, logs } = await server.listening(devices);
  const hostKey = readFileSync(join(folder, PUBLIC_HOST_KEY_FILE), 'utf8').trim();
  return { login: { host, port, user, password, hostKey }, ports, pid: child.pid, stop, logs };
}

/** The same without a disk, which shows what storing costs. */
export async function startLockstepInMemory() {
  const { host, port, ports, user, password, stop } = await launchServe(undefined, [
    '--memory',
  ]).listening();
  const trust = { knownHosts: join(temporaryFolder(), 'known_hosts'), acceptNewHostKeys: true };
  return { login: { host, port, user, password, ...trust }, ports, stop };
}

export const LOCKSTEP = {
  name: 'Lockstep',
  isOurs: true,
  steps: { ...COMMON_STEPS, ...OWN_STEPS },
  start: (data) => startLockstep(data.serveFlags),
};
