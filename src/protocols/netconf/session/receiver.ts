import { Deferred } from '../../../base/index.js';
import { NetconfError } from '../../../data/index.js';
import type { Receiver } from '../../../device/index.js';

/** Carries a session's subscriptions, of either kind, over its channel (RFC 5277, RFC 8640). */
export class ChannelReceiver implements Receiver {
  /** Whether a `create-subscription` is in force, of which RFC 5277 allows one. */
  hasCreatedSubscription = false;
  private requestBytes = 0;
  private reply: Deferred<undefined> | undefined;

  constructor(
    readonly send: Receiver['send'],
    private readonly maxRequestBytes: number,
  ) {}

  requestArrived(bytes: number): void {
    this.requestBytes = bytes;
  }

  replyQueued(): void {
    this.reply?.resolve(undefined);
    this.reply = undefined;
  }

  replied(): Promise<void> {
    return (this.reply ??= new Deferred()).promise;
  }

  admit(): void {
    if (this.hasCreatedSubscription) throw mixedSubscriptions();
    this.requireSmallRequest();
  }

  /** A subscription keeps its request's filter, and applies it again and again. */
  requireSmallRequest(): void {
    if (this.requestBytes <= this.maxRequestBytes) return;
    const message = `the request is over ${this.maxRequestBytes} bytes; use a shorter filter`;
    throw new NetconfError('too-big', message);
  }
}

/** RFC 8640 3. */
export function mixedSubscriptions(): NetconfError {
  const message =
    'create-subscription and establish-subscription cannot share a session; open another';
  return new NetconfError('operation-not-supported', message, { type: 'protocol' });
}
