import type { PluginLimits } from './limits.js';
import type { PluginWatchdog } from './plugin-watchdog.js';

interface Delivery {
  readonly what: string;
  readonly attempt: () => Promise<unknown>;
  /** Lets the sender go on. */
  readonly release: () => void;
}

/** The calls that one plug-in must get in order and at least once: start, commit and abort. */
export class DeliveryQueue {
  private readonly deliveries: Delivery[] = [];
  private failures = 0;
  private timer: NodeJS.Timeout | undefined;
  private stopped = false;

  constructor(
    private readonly watchdog: PluginWatchdog,
    private readonly limits: PluginLimits,
  ) {}

  get length(): number {
    return this.deliveries.length;
  }

  /** Resolves after the first attempt, or at once if an earlier call is waiting for a retry. */
  send(what: string, attempt: () => Promise<unknown>): Promise<void> {
    if (this.stopped) return Promise.resolve();
    return new Promise((release) => {
      this.deliveries.push({ what, attempt, release });
      if (this.failures > 0) release();
      else if (this.deliveries.length === 1) void this.deliver();
    });
  }

  /** Returns the calls that were never delivered. */
  stop(): string[] {
    this.stopped = true;
    clearTimeout(this.timer);
    for (const { release } of this.deliveries) release();
    return this.deliveries.splice(0).map(({ what }) => what);
  }

  private async deliver(): Promise<void> {
    for (let next = this.deliveries[0]; next; next = this.deliveries[0]) {
      try {
        await next.attempt();
      } catch (thrown) {
        if (!this.stopped) this.retryLater(next, thrown);
        return;
      }
      this.failures = 0;
      this.deliveries.shift();
      next.release();
    }
  }

  private retryLater({ what }: Delivery, thrown: unknown): void {
    const { firstRetryMs, longestRetryMs } = this.limits;
    const retryInMs = Math.min(firstRetryMs * 2 ** this.failures++, longestRetryMs);
    this.watchdog.logFailure(what, thrown, { attempt: this.failures, retryInMs });
    for (const { release } of this.deliveries) release();
    this.timer = setTimeout(() => void this.deliver(), retryInMs).unref();
  }
}
