import { inspect } from 'node:util';
import { createContext, Script } from 'node:vm';
import { NetconfError } from '../../data/index.js';
import { LONGEST_TIMER_MS, runPaced, type Log, type Paced } from '../../base/index.js';
import type { HookContext } from './api.js';

const QUIET_MS = 60_000;
const WATCHED_SLICE_MS = 5;

// Only `vm` can stop a loop that never yields. `task` is set just for the length of a call.
const watched: { task?: () => unknown } = createContext({});
const RUN_TASK = new Script('task()');

/** Runs one plug-in's code so that it cannot hang the device, and reports its failures. */
export class PluginWatchdog {
  private readonly timeoutMs: number;
  private untimedRuns = 0;
  private lastUntimed = -Infinity;
  private readonly lastReports = new Map<string, number>();
  private readonly waiting = new Set<(reason: Error) => void>();

  constructor(
    readonly name: string,
    private readonly log: Log,
    timeoutMs: number,
    /** Trusted code is spared the watchdog against endless loops, which starts a thread. */
    private readonly trusted: boolean,
  ) {
    this.timeoutMs = Math.min(Math.max(1, Math.ceil(timeoutMs)), LONGEST_TIMER_MS);
  }

  /** Rejects if `task` throws, rejects or takes too long. `onLate` gets a result that came after. */
  async call<T>(
    task: (context: HookContext) => T | Promise<T>,
    onLate?: (result: T) => void,
  ): Promise<T> {
    const controller = new AbortController();
    // Node makes the signal when it is first asked for. That is slow, and few hooks want it.
    const context = {
      get signal() {
        return controller.signal;
      },
    };
    const result = this.interruptible(() => task(context));
    return isThenable(result) ? this.within(result, controller, onLate) : result;
  }

  /** `work`, which throws if one of its steps does not end. */
  watch<T>(work: Paced<T>): Paced<T> {
    return this.trusted ? work : this.inSlices(work);
  }

  /** Runs `work` in slices. No call times out meanwhile, and each has its full time afterwards. */
  async untimed(work: Paced<void>): Promise<void> {
    this.untimedRuns++;
    try {
      await runPaced(this.watch(work));
    } finally {
      this.untimedRuns--;
      this.lastUntimed = performance.now();
    }
  }

  /** Stops waiting for the calls that are under way. */
  abandon(): void {
    for (const giveUp of this.waiting) giveUp(new Error('the device is stopping'));
  }

  describe(what: string, thrown: unknown): string {
    return `plug-in ${this.name} failed in ${what}: ${reasonOf(thrown)}`;
  }

  /** Logs a failure, at most once a minute for one `what`: it may recur for each row of each read. */
  report(what: string, thrown: unknown): void {
    const now = performance.now();
    if (now - (this.lastReports.get(what) ?? -Infinity) < QUIET_MS) return;
    this.lastReports.set(what, now);
    this.logFailure(what, thrown);
  }

  /** Logs a failure and makes the client's error of it. */
  refusal(what: string, thrown: unknown): NetconfError {
    this.logFailure(what, thrown);
    const message = this.describe(what, thrown);
    return new NetconfError('operation-failed', message, { appTag: 'plugin-failed' });
  }

  logFailure(what: string, thrown: unknown, fields: Readonly<Record<string, unknown>> = {}): void {
    this.log.error(this.describe(what, thrown), { plugin: this.name, ...fields });
    if (thrown instanceof Error) this.log.debug(thrown.stack ?? '', { plugin: this.name });
  }

  private interruptible<T>(task: () => T): T {
    if (this.trusted) return task();
    try {
      watched.task = task;
      const timeout = this.timeoutMs;
      return RUN_TASK.runInContext(watched, { timeout, displayErrors: false }) as T;
    } catch (thrown) {
      const { code } = Object(thrown) as { code?: unknown };
      throw code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? this.timeOut() : thrown;
    } finally {
      watched.task = undefined;
    }
  }

  private *inSlices<T>(work: Paced<T>): Paced<T> {
    for (;;) {
      const step = this.interruptible(() => {
        const sliceEnd = performance.now() + WATCHED_SLICE_MS;
        let next = work.next();
        while (!next.done && performance.now() < sliceEnd) next = work.next();
        return next;
      });
      if (step.done) return step.value;
      yield;
    }
  }

  private within<T>(
    result: PromiseLike<T>,
    controller: AbortController,
    onLate?: (result: T) => void,
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      const end = (): boolean => {
        clearTimeout(timer);
        return this.waiting.delete(giveUp);
      };
      const fail = (reason: Error): void => {
        if (end()) reject(reason);
      };
      const giveUp = (reason: Error): void => {
        fail(reason);
        controller.abort(reason);
      };
      const check = (): void => {
        const since = this.untimedRuns > 0 ? 0 : performance.now() - this.lastUntimed;
        const left = this.timeoutMs - since;
        if (left > 0) timer = setTimeout(check, left);
        else giveUp(this.timeOut());
      };
      let timer = setTimeout(check, this.timeoutMs);
      this.waiting.add(giveUp);
      Promise.resolve(result).then((value) => (end() ? resolve(value) : onLate?.(value)), fail);
    });
  }

  private timeOut(): Error {
    return new Error(`it did not finish within ${this.timeoutMs} ms`);
  }
}

/** An `async` rule would pass unchecked, and its rejection would end the process. */
export function requireSynchronous<T>(result: T): T {
  if (!isThenable(result)) return result;
  result.then(undefined, () => undefined);
  throw new TypeError('this function must not be async; wait in validate, prepare or state');
}

function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
}

/** Plain JavaScript can throw anything, even what `String` cannot convert. */
function reasonOf(thrown: unknown): string {
  const { message = thrown } = Object(thrown) as { message?: unknown };
  return typeof message === 'string' ? message : inspect(thrown, { breakLength: Infinity });
}
