import type { Store, Write } from '../../../storage/store.js';
import type { TransactionFacts } from '../events.js';
import { recordsIn, SPACES } from '../spaces.js';

/** How a named transaction ended. */
export interface Outcome extends TransactionFacts {
  readonly id: string;
  readonly state: 'committed' | 'aborted';
  readonly endedAt: string;
  readonly endedBy: string;
}

/** All outcomes can be looked up; only so many are listed. */
const MOST_LISTED = 1000;

/** The outcomes of named transactions, remembered for a time. */
export class Outcomes {
  /** Oldest first. */
  private latest: Outcome[] = [];

  constructor(
    private readonly store: Store,
    private readonly retentionMs: number,
  ) {}

  get recent(): Outcome[] {
    return this.latest.slice(-MOST_LISTED).filter((outcome) => !this.hasExpired(outcome));
  }

  async find(id: string): Promise<Outcome | undefined> {
    const stored = await this.store.get(SPACES.outcomes, id);
    const outcome = stored === undefined ? undefined : (JSON.parse(stored) as Outcome);
    return outcome && !this.hasExpired(outcome) ? outcome : undefined;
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
    this.latest = all.sort((a, b) => (a.endedAt < b.endedAt ? -1 : 1)).slice(-MOST_LISTED);
  }

  async *expiredIds(): AsyncIterable<string> {
    for await (const outcome of recordsIn<Outcome>(this.store, SPACES.outcomes)) {
      if (this.hasExpired(outcome)) yield outcome.id;
    }
  }

  /** Deletes the row unless the id has been used again since it expired. */
  async forgetIfExpired(id: string): Promise<void> {
    if (await this.find(id)) return;
    await this.store.write([{ space: SPACES.outcomes, key: id, value: undefined }]);
  }

  private hasExpired({ endedAt }: Outcome): boolean {
    return Date.now() - Date.parse(endedAt) > this.retentionMs;
  }
}
