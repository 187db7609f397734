import { Deadline } from '../../base/index.js';
import type { NmdaDatastore } from '../read/query.js';
import type { Output, Publisher, Source } from './source.js';
import type { Terms } from './terms.js';

/** All that is selected, at fixed times (RFC 8641 3.1). An update that is late replaces the last. */
export class PeriodicSource implements Source {
  readonly backlog = 0;
  private readonly timer = new Deadline();
  private isDue = false;

  constructor(
    private readonly datastore: NmdaDatastore,
    private terms: Terms,
    private readonly publisher: Publisher,
    private readonly onDue: () => void,
  ) {
    this.modify(terms);
  }

  async next(): Promise<Output | undefined> {
    if (!this.isDue) return undefined;
    this.isDue = false;
    const { datastore, publisher } = this;
    const query = { datastore, select: this.terms.filter?.select };
    const contents = await publisher.read(
      query,
      publisher.policy(),
      publisher.committed(datastore),
    );
    return { kind: 'contents', contents };
  }

  dropBacklog(): void {
    this.isDue = false;
  }

  /** Without an anchor time, the first update goes at once and is the anchor (RFC 8641 4.2). */
  modify(terms: Terms): void {
    this.terms = terms;
    if (terms.trigger?.kind !== 'periodic') return;
    const { periodMs, anchorTime } = terms.trigger;
    this.isDue = anchorTime === undefined;
    this.tickAfter(Date.now(), anchorTime ?? Date.now(), periodMs);
  }

  stop(): void {
    this.timer.clear();
  }

  private tickAfter(time: number, anchor: number, periodMs: number): void {
    const next = anchor + (Math.floor((time - anchor) / periodMs) + 1) * periodMs;
    this.timer.set(next - Date.now(), () => {
      // A timer may fire a little early, but a clock that is set back must not stop the updates.
      const now = Date.now();
      this.tickAfter(now > next - periodMs ? Math.max(now, next) : now, anchor, periodMs);
      this.isDue = true;
      this.onDue();
    });
  }
}
