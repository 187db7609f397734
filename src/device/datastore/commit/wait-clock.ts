/**
 * Measures how long a device's writers have waited. It runs only while a transaction is prepared,
 * so a writer never times out because of ordinary writes, however long they take.
 */
export class WaitClock {
  private readonly heldQueues = new Set<object>();
  private elapsed = 0;
  private startedAt = 0;

  constructor(private readonly limitMs: number) {}

  now(): number {
    return this.elapsed + (this.heldQueues.size > 0 ? performance.now() - this.startedAt : 0);
  }

  /** When a request that arrives now must give up, however many transactions it waits for. */
  deadline(): number {
    return this.now() + this.limitMs;
  }

  /** A prepared transaction holds `queue` until `stop`. */
  start(queue: object): void {
    this.takeReading();
    this.heldQueues.add(queue);
  }

  stop(queue: object): void {
    this.takeReading();
    this.heldQueues.delete(queue);
  }

  private takeReading(): void {
    this.elapsed = this.now();
    this.startedAt = performance.now();
  }
}
