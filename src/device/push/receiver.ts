import type { Branch } from '../../data/index.js';
import type { Notification } from '../events/subscription.js';

/** A `push-update` (RFC 8641 3.7). Its content stays a tree, so that a protocol can stream it. */
export interface DatastoreUpdate {
  readonly time: number;
  readonly id: number;
  readonly contents: Branch;
}

/** Where the messages of a session's established subscriptions go (RFC 8639). */
export interface Receiver {
  /** Throws a refusal if the present request may not establish or modify a subscription. */
  admit(): void;
  /** Resolves once the reply to the present request is on its way. Updates wait for that. */
  replied(): Promise<void>;
  /** Queues the message at once, and resolves when the client's connection has taken it. */
  send(message: Notification | DatastoreUpdate): Promise<void>;
}
