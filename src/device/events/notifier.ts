import type { Notice } from '../../data/notice.js';
import type { CommitRecordWriter } from '../datastore/datastore.js';
import { contentOf, type Event, type EventContent } from './event.js';
import type { EventLog } from './event-log.js';

export const STREAM = 'NETCONF';

/** The NETCONF event stream of one device (RFC 5277 3.2.3). Publishing never waits for anyone. */
export class Notifier {
  private readonly subscribers = new Map<number, (event: Event) => void>();
  private readonly listeners = new Set<(notice: Notice) => void>();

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

  /** Publishes a plug-in's notification, which listeners outside NETCONF hear of too. */
  publishNotice(notice: Notice): void {
    this.publish(contentOf(notice));
    for (const listener of this.listeners) listener(notice);
  }

  listen(listener: (notice: Notice) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  isSubscribed(sessionId: number): boolean {
    return this.subscribers.has(sessionId);
  }

  subscribe(sessionId: number, offer: (event: Event) => void): void {
    this.subscribers.set(sessionId, offer);
  }

  unsubscribe(sessionId: number): void {
    this.subscribers.delete(sessionId);
  }

  stop(): Promise<void> {
    return this.log.flush();
  }

  private offer(event: Event): void {
    for (const offer of this.subscribers.values()) offer(event);
  }
}
