// `apply` or `undo` with a fault at one of its steps. As a program, it is a coordinator that can be killed.
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { apply } from '../../../dist/network/coordinator/apply.js';
import { undo } from '../../../dist/network/coordinator/undo.js';

/** `step` is an event's type and its number among those of the type, such as 'prepared 2'. */
export async function faultyApply({ plan, undoes, place, step, faults, victim, delayMs }, onEvent) {
  const sockets = [];
  const track = ({ socket }) => sockets.push(socket);
  function strike() {
    if (faults.includes('connection')) {
      sockets.find((it) => !it.destroyed && it.remotePort === victim.port)?.destroy();
    }
    if (faults.includes('device')) process.kill(victim.pid, 'SIGKILL');
    if (faults.includes('coordinator')) process.kill(process.pid, 'SIGKILL');
  }
  const counts = new Map();
  let struck;
  function watch(event) {
    onEvent(event);
    counts.set(event.type, (counts.get(event.type) ?? 0) + 1);
    if (`${event.type} ${counts.get(event.type)}` !== step) return;
    struck = delayMs === 0 ? Promise.resolve(strike()) : sleep(delayMs).then(strike);
  }
  subscribe('net.client.socket', track);
  const options = { ...place, onEvent: watch };
  const result = await (undoes
    ? undo(undoes, { ...options, devices: plan.devices })
    : apply(plan, options));
  unsubscribe('net.client.socket', track);
  if (!struck) throw new Error(`the run never came to ${step}: ${JSON.stringify(result)}`);
  await struck;
  return result;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await faultyApply(JSON.parse(process.argv[2]), (it) => writeSync(1, `${JSON.stringify(it)}\n`));
}
