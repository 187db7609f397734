import type { Store, Write } from '../../../storage/index.js';
import type { TransactionFacts } from '../events.js';
import { FACTS, recordsIn, SPACES } from '../spaces.js';

/** How a named transaction ended. */
export interface Outcome extends TransactionFacts {
  readonly id: string;
  readonly state: 'committed' | 'aborted';
  readonly endedAt: string;
  readonly endedBy: string;
  /** The device's uptime when it ended. Absent in the records of earlier releases. */
  readonly uptimeMs?: number;
}

/** All outcomes can be looked up; only so many are listed. */
const MOST_LISTED = 1000;

/**
 * The outcomes of named transactions, remembered for a time. That time is counted in the device's
 * uptime over all its starts, so a wrong date cannot make an outcome look old.
 */
export class Outcomes {
  /** Oldest first. */
  private latest: Outcome[] = [];
  private uptimeAtStart = 0;
  private readonly startedAt = performance.now();

  constructor(
    private readonly store: Store,
    private readonly retentionMs: number,
  ) {}

  get recent(): Outcome[] {
    return this.latest.slice(-MOST_LISTED).filter((outcome) => !this.hasExpired(outcome));
  }

  get uptimeMs(): number {
    return this.uptimeAtStart + Math.floor(performance.now() - this.startedAt);
  }

  async find(id: string): Promise<Outcome | undefined> {
    const stored = await this.store.get(SPACES.outcomes, id);
    if (stored === undefined) return undefined;
    const outcome = JSON.parse(stored) as Outcome;
    if (!this.hasExpired(outcome)) return outcome;
    // Once an outcome has been reported as unknown, a restart must not bring it back.
    await this.saveUptime();
    return undefined;
  }

  rowFor(outcome: Outcome): Write {
    return { space: SPACES.outcomes, key: outcome.id, value: JSON.stringify(outcome) };
  }

  /** Lists an outcome whose row has been written. */
  list(outcome: Outcome): void {
    if (this.latest.push(outcome) > 2 * MOST_LISTED) this.latest = this.recent;
  }

  async load(): Promise<void> {
    const all: Outcome[] = [];
    for await (const outcome of recordsIn<Outcome>(this.store, SPACES.outcomes)) all.push(outcome);
    all.sort((a, b) => (a.uptimeMs ?? 0) - (b.uptimeMs ?? 0) || (a.endedAt < b.endedAt ? -1 : 1));
    this.latest = all.slice(-MOST_LISTED);
    const saved = Number((await this.store.get(SPACES.facts, FACTS.uptime)) ?? 0);
    this.uptimeAtStart = Math.max(saved, all.at(-1)?.uptimeMs ?? 0);
  }

  /** Called now and then, so that outcomes age across restarts even if no new one is stored. */
  async saveUptime(): Promise<void> {
    await this.store.write([{ space: SPACES.facts, key: FACTS.uptime, value: `${this.uptimeMs}` }]);
  }

  async *expiredIds(): AsyncIterable<string> {
    for await (const outcome of recordsIn<Outcome>(this.store, SPACES.outcomes)) {
      if (this.hasExpired(outcome)) yield outcome.id;
    }
  }

  /** Deletes the row unless the id has been used again since it expired. */
  async forgetIfExpired(id: string): Promise<void> {
    const stored = await this.store.get(SPACES.outcomes, id);
    if (stored === undefined || !this.hasExpired(JSON.parse(stored) as Outcome)) return;
    await this.store.write([{ space: SPACES.outcomes, key: id, value: undefined }]);
  }

  private hasExpired({ uptimeMs = 0 }: Outcome): boolean {
    return this.uptimeMs - uptimeMs > this.retentionMs;
  }
}
