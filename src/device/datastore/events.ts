import type { Branch } from '../../data/index.js';
import type { Actor, DatastoreName } from './actor.js';
import type { CommitRecordWriter, RunLabel } from './datastore.js';

export type TransactionState = 'open' | 'prepared' | 'committed' | 'aborted';

/** What is told about a transaction, in `<get>` and in its events. */
export interface TransactionFacts {
  readonly state: TransactionState;
  readonly id?: string;
  readonly sessionId?: number;
  readonly target?: DatastoreName;
  readonly user: string;
  readonly preparedAt?: string;
  readonly run?: RunLabel | undefined;
  readonly endedAt?: string;
  readonly endedBy?: string;
}

/** RFC 6470, netconf-confirmed-commit. */
export type ConfirmEvent = 'start' | 'cancel' | 'timeout' | 'extend' | 'complete';

/** Turns what happens to the datastores into notifications. */
export interface DatastoreEvents {
  /** Called before the commit, so that the event is stored in the same flush. */
  change(
    datastore: 'running' | 'startup',
    before: Branch,
    after: Branch,
    by: Actor,
  ): CommitRecordWriter;
  transaction(facts: TransactionFacts): void;
  confirmedCommit(event: ConfirmEvent, by: Actor, timeoutSeconds?: number): void;
}
