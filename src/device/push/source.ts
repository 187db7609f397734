import type { Paced } from '../../base/index.js';
import type { JsonData } from '../../codec/index.js';
import type { Branch } from '../../data/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { Policy } from '../access/policy.js';
import type { Notifier } from '../events/notifier.js';
import type { Notification } from '../events/subscription.js';
import type { NmdaDatastore, Query } from '../read/query.js';
import type { PushLimits } from './limits.js';
import type { Terms } from './terms.js';

/** What a source has to send. The subscription adds its id. */
export type Output =
  | { readonly kind: 'event'; readonly notification: Notification }
  | { readonly kind: 'contents'; readonly contents: Branch }
  | { readonly kind: 'changes'; readonly patch: JsonData }
  | { readonly kind: 'replay-completed' }
  /** Something was looked at, and gave nothing to send. */
  | { readonly kind: 'excluded' | 'nothing' };

/** Makes the messages of one subscription. `next` is never called while an earlier call is busy. */
export interface Source {
  /** Undefined if nothing is due. The source calls `onDue` when that may have changed. */
  next(): Promise<Output | undefined>;
  /** How many events or commits are waiting. */
  readonly backlog: number;
  /** Gives those up, for a receiver that does not keep pace. */
  dropBacklog(): void;
  /** Takes other terms for the same target and the same kind of trigger. */
  modify(terms: Terms): void;
  stop(): void;
}

/** The device as the subscriptions of one session see it. */
export interface Publisher {
  readonly schema: Schema;
  readonly limits: PushLimits;
  readonly notifier: Notifier;
  /** The user's rights as they are now. */
  policy(): Policy;
  /** The configuration of a datastore as it is committed now, whatever the session's transaction. */
  committed(datastore: NmdaDatastore): Branch;
  /** Reads with `stored` as the datastore's configuration. Operational is always read as it is now. */
  read(query: Query, policy: Policy, stored: Branch): Promise<Branch>;
  /** Runs long work in slices, and refuses it when memory runs short. */
  run<T>(work: Paced<T>): Promise<T>;
  /** These two return the way to stop listening. */
  onCommit(listener: () => void): () => void;
  onStateChange(listener: () => void): () => void;
}
