// Node makes a pipe non-blocking for every process that shares it. In a CI job all of them do, and
// Ansible then refuses to run beside `lockstep serve &`. Linux can open the same pipe a second
// time, with flags that are this process's own.
import { constants, fstatSync, openSync } from 'node:fs';
import { Socket } from 'node:net';

function reopened(descriptor: number): Socket | undefined {
  try {
    if (!fstatSync(descriptor).isFIFO()) return undefined;
    const fd = openSync(`/proc/self/fd/${descriptor}`, constants.O_WRONLY | constants.O_NONBLOCK);
    return new Socket({ fd, readable: false });
  } catch {
    // Not Linux, or the pipe is another user's. Node's own stream will do.
    return undefined;
  }
}

interface SharedStream {
  readonly _handle?: { setBlocking?(blocking: boolean): void };
}

/** Call it before anything is printed. */
export function useOwnPipes(): void {
  for (const name of ['stdout', 'stderr'] as const) {
    const value = reopened(name === 'stdout' ? 1 : 2);
    if (!value) continue;
    // Some of Node's own modules open its stream as they load, which has changed the flags already.
    (process[name] as SharedStream)._handle?.setBlocking?.(true);
    Object.defineProperty(process, name, { value });
  }
}
