import { setMaxListeners } from 'node:events';
import { LONGEST_TIMER_MS } from '../../base/index.js';
import { ConnectionError } from './errors.js';

export interface WaitOptions {
  /** 0 waits for ever. */
  readonly timeoutMs?: number;
  /** Stops the wait with the signal's reason. What was sent is not taken back. */
  readonly signal?: AbortSignal;
}

/** `work`, unless the time runs out or the signal comes first. */
export function withDeadline<T>(work: Promise<T>, what: string, options: WaitOptions): Promise<T> {
  const { timeoutMs = 0, signal } = options;
  // Any number of pipelined requests may share one signal.
  if (signal) setMaxListeners(0, signal);
  let timer: NodeJS.Timeout | undefined;
  let onAbort = (): void => undefined;
  return new Promise<T>((resolve, reject) => {
    work.then(resolve, reject);
    if (timeoutMs > 0 && timeoutMs <= LONGEST_TIMER_MS) {
      timer = setTimeout(() => {
        reject(new ConnectionError('timeout', `no ${what} within ${timeoutMs / 1000} s`));
      }, timeoutMs);
    }
    onAbort = () => reject(signal?.reason as Error);
    if (signal?.aborted) onAbort();
    else signal?.addEventListener('abort', onAbort);
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
  });
}
