import type { Notice } from '../../data/index.js';
import type { CommitRecordWriter } from '../datastore/datastore.js';
import { contentOf, type Event, type EventContent } from './event.js';
import type { EventLog } from './event-log.js';

export const STREAM = 'NETCONF';

/** The NETCONF event stream of one device (RFC 5277 3.2.3). Publishing never waits for anyone. */
export class Notifier {
  private readonly subscribers = new Set<(event: Event) => void>();

  constructor(readonly log: EventLog) {}

  publish(content: EventContent): void {
    const event = { time: Date.now(), ...content };
    this.log.append(event);
    this.offer(event);
  }

  /** Publishes the event once a commit has stored it. */
  publishWithCommit(content: EventContent): CommitRecordWriter {
    let onWritten: () => void;
    return {
      writes: () => {
        const event = { time: Date.now(), ...content };
        const entry = this.log.entryFor(event);
        onWritten = () => {
          entry.written();
          this.offer(event);
        };
        return entry.writes;
      },
      written: () => onWritten(),
    };
  }

  publishNotice(notice: Notice): void {
    this.publish(contentOf(notice));
  }

  /** Returns the way to unsubscribe. */
  subscribe(offer: (event: Event) => void): () => void {
    this.subscribers.add(offer);
    return () => this.subscribers.delete(offer);
  }

  stop(): Promise<void> {
    return this.log.flush();
  }

  private offer(event: Event): void {
    for (const offer of this.subscribers) offer(event);
  }
}
