import type { Branch } from '../../data/tree.js';
import type { Actor, DatastoreName } from './actor.js';
import type { Companion } from './datastore.js';

export type TransactionState = 'open' | 'prepared' | 'committed' | 'aborted';

/** What is told about a transaction, in `<get>` and in its events. */
export interface TransactionFacts {
  readonly state: TransactionState;
  readonly id?: string;
  readonly sessionId?: number;
  readonly target?: DatastoreName;
  readonly user: string;
  readonly preparedAt?: string;
  readonly endedAt?: string;
  readonly endedBy?: string;
}

/** RFC 6470, netconf-confirmed-commit. */
export type ConfirmEvent = 'start' | 'cancel' | 'timeout' | 'extend' | 'complete';

/** Told of what has happened, after it is flushed. */
export interface DatastoreEvents {
  /** Asked beforehand, so that no crash can part a commit from its event. */
  change(datastore: 'running' | 'startup', before: Branch, after: Branch, by: Actor): Companion;
  transaction(facts: TransactionFacts): void;
  confirmedCommit(event: ConfirmEvent, by: Actor, timeoutSeconds?: number): void;
}
