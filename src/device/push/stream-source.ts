import type { Event } from '../events/event.js';
import { notificationFor } from '../events/subscription.js';
import type { Output, Publisher, Source } from './source.js';
import type { Terms } from './terms.js';

/** The events of the stream, after those of the log if a replay is asked for (RFC 8639 2.4.2). */
export class StreamSource implements Source {
  readonly stop: () => void;
  private readonly waiting = new Set<Event>();
  /** Newest first. Undefined once the replay is over. */
  private replay: Event[] | undefined;

  constructor(
    private terms: Terms,
    private readonly publisher: Publisher,
    onDue: () => void,
  ) {
    const { replayFrom } = terms;
    const { notifier } = publisher;
    if (replayFrom !== undefined) {
      this.replay = notifier.log
        .snapshot()
        .filter(({ time }) => time >= replayFrom)
        .reverse();
    }
    this.stop = notifier.subscribe((event) => {
      this.waiting.add(event);
      onDue();
    });
  }

  get backlog(): number {
    return this.waiting.size;
  }

  async next(): Promise<Output | undefined> {
    if (this.replay?.length === 0) {
      this.replay = undefined;
      return { kind: 'replay-completed' };
    }
    const event = this.replay?.pop() ?? this.waiting.values().next().value;
    if (!event) return undefined;
    this.waiting.delete(event);
    const { filter, stopTime = Infinity } = this.terms;
    const { schema } = this.publisher;
    const view = { schema, policy: this.publisher.policy(), filter: filter?.select };
    const notification = event.time > stopTime ? undefined : await notificationFor(event, view);
    return notification ? { kind: 'event', notification } : { kind: 'excluded' };
  }

  dropBacklog(): void {
    this.waiting.clear();
  }

  modify(terms: Terms): void {
    this.terms = terms;
  }
}
