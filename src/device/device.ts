// What a protocol sees of a device. It reaches data only through a session, which applies access
// control, limits and scripted faults.
import type { Log, Paced } from '../base/index.js';
import type { JsonData } from '../codec/index.js';
import type { Branch, Edit, Path } from '../data/index.js';
import type { OperationSchema, Schema } from '../models/yang/index.js';
import type { Capabilities } from './capabilities.js';
import type { DatastoreName } from './datastore/actor.js';
import type { PartialLock } from './datastore/commit/partial-locks.js';
import type { RunLabel } from './datastore/datastore.js';
import type { Ending } from './events/standard-events.js';
import type { Notification, SubscriptionTerms } from './events/subscription.js';
import type { Fault } from './faults.js';
import type { SessionLimits } from './limits.js';
import type { Receiver } from './push/receiver.js';
import type { Query, View } from './read/query.js';
import type { NodeSelector, Selectors } from './read/selectors.js';

export type { Ending };

export interface Device {
  readonly name: string;
  readonly schema: Schema;
  readonly log: Log;
  readonly capabilities: Capabilities;
  readonly limits: SessionLimits;
  /** Makes what a query or a subscription selects by: a path, a subtree filter or XPath. */
  readonly select: Selectors;
  /** For a protocol's own long work, such as parsing. Refuses it when memory runs short. */
  readonly heap: {
    run<T>(work: Paced<T>): Promise<T>;
    require(appetite: 'small' | 'large', bytes?: number): void;
  };
  readonly statistics: DeviceStatistics;
  /** Fires when the device begins to close. */
  readonly closing: AbortSignal;

  /** Throws `NoAnswer` once the device is closing. */
  open(client: Client, options?: SessionOptions): DeviceSession;
  /** For a protocol that tells the client its session id before the session can be opened. */
  reserveSessionId(): number;
  /** Announces that a reserved id will never have a session (RFC 6470). */
  abandonSessionId(id: number, client: Client, ending: Ending): void;
  /**
   * Serves a top-level container of the protocol's own state, such as `netconf-state`, or adds to
   * one. `state` is given the query's `serverUrl`.
   */
  addState(module: string, container: string, state: (serverUrl?: string) => JsonData): void;
  lockOn(datastore: DatastoreName): { sessionId: number; since: Date } | undefined;
  readonly partialLocks: readonly PartialLock[];
  /** Whether the session has a subscription from `establish-subscription`. */
  hasEstablished(session: DeviceSession): boolean;
  /** Replaces the scripted faults. */
  setFaults(faults: readonly Fault[]): void;
  /** Ends every session, lets the writes under way finish, and leaves the store open. */
  close(): Promise<void>;
}

export interface DeviceStatistics {
  readonly commits: number;
  readonly openTransactions: number;
  readonly preparedTransactions: number;
  readonly deniedOperations: number;
  readonly deniedDataWrites: number;
  readonly deniedNotifications: number;
}

/** Who has logged in. The protocol has checked the credentials. */
export interface Client {
  readonly user: string;
  readonly address: string;
}

export interface SessionOptions {
  /** From `reserveSessionId`. */
  readonly id?: number;
  readonly privateCandidate?: boolean;
  /** Whether the session's start and end are notifications (RFC 6470). */
  readonly announce?: boolean;
  /** Closes the client's connection. A session without it cannot be killed by another. */
  readonly disconnect?: () => void;
  /** Lets the session run `establish-subscription`, and takes the updates. */
  readonly receiver?: Receiver;
}

/** An RPC, or an action with the node that it is invoked on. */
export interface Invocation {
  readonly operation: OperationSchema;
  /** Empty for an RPC. */
  readonly at: Path;
}

export interface DeviceSession extends Client {
  /** All protocols share one space of ids. */
  readonly id: number;
  readonly ended: AbortSignal;
  /** Why the session is over; undefined while it lasts. */
  readonly ending: Ending | undefined;

  /**
   * Carries out one request, after those before it. `operation` is what the user needs the right
   * to run and what scripted faults match. A string names an RPC, as `edit-config` or
   * `module:name`. Rejects with `NetconfErrors` that are safe to show the user, with `NoAnswer`, or
   * with whatever else `run` throws.
   */
  request<T>(operation: Invocation | string, run: (request: Request) => T | Promise<T>): Promise<T>;
  /** Reads outside any operation, for a protocol that has none, such as SNMP. */
  read(query: Query): Promise<View>;
  /** Collects notifications from now on. A session may hold many subscriptions. */
  subscribe(terms?: SubscriptionTerms): Promise<Subscription>;
  /** Frees the locks, transaction and subscriptions once the present request has ended. */
  close(ending?: Ending): Promise<void>;
}

/** What a request may do, under the access rules as they stood when it arrived (RFC 8341 3.4). */
export interface Request {
  read(query: Query): Promise<View>;
  /** Refuses now what `edit` and `copy` would, so that a large edit is not read in vain. */
  requireWritable(target: DatastoreName): void;
  /** Applies the edits in order, as one change. In a transaction, they go into that. */
  edit(target: DatastoreName, edits: readonly Edit[], options?: EditOptions): Promise<Edited>;
  copy(source: DatastoreName | Branch, target: DatastoreName, run?: RunLabel): Promise<void>;
  delete(target: DatastoreName): Promise<void>;
  validate(source: DatastoreName | Branch): Promise<void>;
  lock(target: DatastoreName): Promise<void>;
  unlock(target: DatastoreName): void;
  /** Locks the nodes of `running` that are selected now and that the user may read (RFC 5717). */
  lockNodes(selectors: readonly NodeSelector[]): Promise<PartialLock>;
  unlockNodes(lockId: number): void;
  /** Runs the request's own RPC or action, the device's or a plug-in's, and gives its output. */
  invoke(input: Branch): Promise<Branch>;
  readonly transaction: TransactionControl;
}

export interface EditOptions {
  /** Checks the edits and keeps nothing (RFC 6241 8.6.4.1). */
  readonly testOnly?: boolean;
  /** Refuses, with the app-tag `precondition-failed`, unless this is the last commit to `running`. */
  readonly ifCommit?: number;
  /** For the history. */
  readonly run?: RunLabel | undefined;
  /** Told which edit was refused. It is not called if only their result is invalid. */
  readonly onRefused?: (index: number) => void;
}

export interface Edited {
  /** The last commit to `running`, once the edits are made. */
  readonly commit: number;
  /** What the user could read of the tree that the edits were applied to. */
  readonly before: Branch;
}

/** The session's two-phase transaction. */
export interface TransactionControl {
  /** Whether the session has one, open or prepared. */
  readonly exists: boolean;
  start(target: DatastoreName): void;
  /** With an id, it outlives the session, and `commit-prepared` or `abort-prepared` decides it. */
  prepare(id?: string, run?: RunLabel): Promise<void>;
  commit(): Promise<void>;
  abort(): Promise<void>;
}

/** Iterate it once. It ends with its session, at its stop time, or on `close`. */
export interface Subscription extends AsyncIterable<Notification> {
  close(): void;
}
