import { Deadline, runPaced } from '../../base/index.js';
import { isEmpty, type Branch, type Notice } from '../../data/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { Policy } from '../access/policy.js';
import type { Selector } from '../read/selectors.js';
import { type Event, noticeOf } from './event.js';
import { eventDocument, schemaOf } from './event-document.js';
import type { Notifier } from './notifier.js';
import { readableNotice } from './readable-notice.js';

/** RFC 5277 2.1.1. Times are milliseconds since the epoch. */
export interface SubscriptionTerms {
  /** Decides whether an event is sent, and does not cut it (RFC 5277 3.6). */
  readonly filter?: Selector | undefined;
  /** Asks for a replay from this time, which ends with `replayComplete`. */
  readonly startTime?: number | undefined;
  /** The subscription then ends with `notificationComplete`. */
  readonly stopTime?: number | undefined;
}

export interface Notification {
  /** Milliseconds since the epoch. */
  readonly time: number;
  readonly notice: Notice;
  /** The same as a tree from the root, for a codec to write. */
  readonly document: Branch;
  /** True of `notificationComplete`. */
  readonly isLast?: boolean;
}

/** What a subscription needs of its session. */
export interface Subscriber {
  readonly ended: AbortSignal;
  /** The user's rights as they are now. */
  currentPolicy(): Policy;
  giveUp(reason: string): void;
}

export function notificationOf(notice: Notice, time = Date.now()): Notification {
  return { time, notice, document: eventDocument(notice) };
}

/** The event as the user may see it, if the user may and the filter selects it. */
export async function notificationFor(
  event: Event,
  { schema, policy, filter }: { schema: Schema; policy: Policy; filter: Selector | undefined },
): Promise<Notification | undefined> {
  const whole = noticeOf(event, schema);
  const notice = whole && readableNotice(whole, policy, schema);
  if (!notice) return undefined;
  const notification = notificationOf(notice, event.time);
  const { document } = notification;
  const selected = filter && (await runPaced(filter.apply(document, schemaOf(document, schema))));
  return selected && isEmpty(selected) ? undefined : notification;
}

/** A subscription to the event stream. It has a queue of its own, so a slow reader holds up nobody. */
export class StreamSubscription implements AsyncIterable<Notification> {
  private readonly waiting = new Set<Event>();
  private readonly replay: Event[];
  private readonly deadline = new Deadline();
  private readonly unsubscribe: () => void;
  private state: 'live' | 'past-its-time' | 'closed' = 'live';
  private wake: () => void = () => undefined;

  /** Collects events from now on. */
  constructor(
    private readonly terms: SubscriptionTerms,
    private readonly subscriber: Subscriber,
    private readonly source: { schema: Schema; notifier: Notifier; maxQueued: number },
  ) {
    const { notifier } = source;
    this.replay = terms.startTime === undefined ? [] : notifier.log.snapshot();
    this.unsubscribe = notifier.subscribe((event) => this.offer(event));
    subscriber.ended.addEventListener('abort', this.close);
    if (terms.stopTime !== undefined) {
      this.deadline.set(terms.stopTime - Date.now(), () => this.stopCollecting('past-its-time'));
    }
    if (subscriber.ended.aborted) this.close();
  }

  readonly close = (): void => {
    this.subscriber.ended.removeEventListener('abort', this.close);
    this.replay.length = 0;
    this.waiting.clear();
    this.stopCollecting('closed');
  };

  async *[Symbol.asyncIterator](): AsyncIterator<Notification> {
    try {
      for (const event of this.replay) yield* this.selected(event);
      this.replay.length = 0;
      if (this.terms.startTime !== undefined) yield* this.marker('replayComplete');
      while (this.state === 'live' || this.waiting.size > 0) {
        if (this.waiting.size === 0) await new Promise<void>((resolve) => (this.wake = resolve));
        for (const event of this.waiting) {
          this.waiting.delete(event);
          yield* this.selected(event);
        }
      }
      yield* this.marker('notificationComplete');
    } finally {
      this.close();
    }
  }

  private stopCollecting(state: 'past-its-time' | 'closed'): void {
    this.state = state;
    this.deadline.clear();
    this.unsubscribe();
    this.wake();
  }

  private offer(event: Event): void {
    const { maxQueued } = this.source;
    // Dropping events unseen would be worse: the client can reconnect and replay.
    if (this.waiting.add(event).size > maxQueued) {
      this.subscriber.giveUp(`${maxQueued} notifications are unread`);
    }
    this.wake();
  }

  private async *selected(event: Event): AsyncIterable<Notification> {
    const { filter, startTime = 0, stopTime = Infinity } = this.terms;
    if (event.time < startTime || event.time > stopTime) return;
    const [{ schema }, policy] = [this.source, this.subscriber.currentPolicy()];
    const notification = await notificationFor(event, { schema, policy, filter });
    if (notification) yield notification;
  }

  private *marker(name: 'replayComplete' | 'notificationComplete'): Iterable<Notification> {
    const { schema } = this.source;
    const notice = noticeOf({ module: 'nc-notifications', name, at: [], content: {} }, schema);
    if (!notice || this.state === 'closed') return;
    yield { ...notificationOf(notice), isLast: name === 'notificationComplete' };
  }
}
