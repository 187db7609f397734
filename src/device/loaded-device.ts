import type { Log } from '../base/index.js';
import type { JsonData } from '../codec/index.js';
import type { Schema } from '../models/yang/index.js';
import type { Capabilities } from './capabilities.js';
import type { DatastoreName } from './datastore/actor.js';
import type { PartialLock } from './datastore/commit/partial-locks.js';
import type { HeapGuard } from './datastore/heap-guard.js';
import type {
  Client,
  Device,
  DeviceSession,
  DeviceStatistics,
  Ending,
  SessionOptions,
} from './device.js';
import type { StandardEvents } from './events/standard-events.js';
import { type Fault, Faults, NoAnswer } from './faults.js';
import type { SessionLimits } from './limits.js';
import { cancelCommit, commit, discardChanges, update } from './operations/candidate.js';
import { compare } from './operations/compare.js';
import { getHistory, rollback } from './operations/history.js';
import { Operations } from './operations/operations.js';
import { closeSession, killSession } from './operations/sessions.js';
import { TRANSACTION_OPERATIONS } from './operations/transactions.js';
import type { PluginHost } from './plugin/plugin-host.js';
import type { PushLimits } from './push/limits.js';
import { openSubscriptions } from './push/open-subscriptions.js';
import { SN } from './push/refusals.js';
import type { Subscriptions } from './push/subscriptions.js';
import { Reader } from './read/reader.js';
import { Selectors } from './read/selectors.js';
import type { XPathFilterLimits } from './read/xpath-filter.js';
import { Session, type SessionParts } from './sessions/session.js';
import { Sessions } from './sessions/sessions.js';
import { OperationalState } from './state/operational-state.js';
import {
  nacmState,
  streamsState,
  subscribableStreams,
  transactionsState,
} from './state/own-state.js';
import { modulesState, yangLibrary } from './state/yang-library.js';

export interface LoadedParts extends Omit<SessionParts, 'reader' | 'operations' | 'faults'> {
  readonly name: string;
  readonly capabilities: Capabilities;
  readonly plugins: PluginHost;
  readonly events: StandardEvents;
  readonly pushLimits: PushLimits;
  readonly xpathLimits: Partial<XPathFilterLimits> | undefined;
}

/** A device whose data is loaded. It keeps its parts to itself, and hands out sessions. */
export class LoadedDevice implements Device {
  readonly name: string;
  readonly schema: Schema;
  readonly log: Log;
  readonly capabilities: Capabilities;
  readonly limits: SessionLimits;
  readonly heap: HeapGuard;
  readonly select: Selectors;
  readonly #parts: LoadedParts & SessionParts;
  readonly #state: OperationalState;
  readonly #subscriptions: Subscriptions;
  readonly #sessions = new Sessions();
  readonly #stopper = new AbortController();
  #closed: Promise<void> | undefined;

  constructor(parts: LoadedParts) {
    const { schema, capabilities, datastores, plugins, heap } = parts;
    [this.name, this.schema, this.log] = [parts.name, schema, parts.log];
    [this.capabilities, this.limits, this.heap] = [capabilities, parts.limits, heap];
    this.select = new Selectors(capabilities, parts.xpathLimits);
    this.#state = new OperationalState(schema, plugins);
    const reader = new Reader(schema, datastores, this.#state, heap);
    this.#subscriptions = openSubscriptions(parts, reader, this.select);
    const builtIn = [
      ...[commit, cancelCommit, discardChanges, update, ...TRANSACTION_OPERATIONS],
      ...[getHistory, rollback, compare(reader, this.select)],
      ...[closeSession, killSession(this.#sessions), ...this.#subscriptions.operations],
    ];
    const operations = new Operations(builtIn, plugins, schema, capabilities, heap);
    this.#parts = { ...parts, reader, operations, faults: new Faults() };
    this.addState('ietf-yang-library', 'yang-library', () => yangLibrary(schema, capabilities));
    this.addState('ietf-yang-library', 'modules-state', () => modulesState(schema, capabilities));
    this.addState('ietf-netconf-acm', 'nacm', () => nacmState(parts.access.denials));
    this.addState('nc-notifications', 'netconf', () => streamsState(parts.notifier.log));
    this.addState(SN, 'subscriptions', () => this.#subscriptions.state);
    this.addState(SN, 'streams', () => subscribableStreams(parts.notifier.log));
    this.addState('lockstep-transactions', 'transactions', () =>
      transactionsState(datastores.transactions),
    );
  }

  get closing(): AbortSignal {
    return this.#stopper.signal;
  }

  get statistics(): DeviceStatistics {
    const { access, events, datastores } = this.#parts;
    const { unnamed, named } = datastores.transactions;
    const states = [...unnamed, ...named.facts].map(({ state }) => state);
    return {
      ...access.denials,
      commits: events.commits,
      openTransactions: states.filter((state) => state === 'open').length,
      preparedTransactions: states.filter((state) => state === 'prepared').length,
    };
  }

  open(client: Client, options: SessionOptions = {}): DeviceSession {
    if (this.#closed) throw new NoAnswer('the device is closing');
    const { events } = this.#parts;
    const onReleased = (ending: Ending): void => {
      this.#sessions.remove(session);
      if (options.announce) events.sessionEnded(session, ending);
    };
    const id = options.id ?? this.reserveSessionId();
    const session = new Session(id, client, { ...options, onReleased }, this.#parts);
    this.#sessions.add(session);
    if (options.receiver) this.#subscriptions.attach(session, options.receiver);
    if (options.announce) events.sessionStarted(session);
    return session;
  }

  reserveSessionId(): number {
    return this.#sessions.nextId();
  }

  abandonSessionId(id: number, client: Client, ending: Ending): void {
    this.#parts.events.sessionEnded({ id, ...client }, ending);
  }

  addState(module: string, container: string, state: (serverUrl?: string) => JsonData): void {
    this.#state.add(module, container, state);
  }

  lockOn(datastore: DatastoreName): { sessionId: number; since: Date } | undefined {
    return this.#parts.datastores[datastore].currentLock;
  }

  get partialLocks(): readonly PartialLock[] {
    return this.#parts.datastores.running.partialLocks.all;
  }

  hasEstablished(session: DeviceSession): boolean {
    return this.#subscriptions.of(session).length > 0;
  }

  setFaults(faults: readonly Fault[]): void {
    this.#parts.faults.set(faults);
  }

  close(): Promise<void> {
    if (!this.#closed) {
      this.#closed = this.#shutDown();
      this.#stopper.abort();
    }
    return this.#closed;
  }

  async #shutDown(): Promise<void> {
    const { datastores, plugins, notifier } = this.#parts;
    await Promise.all([this.#sessions.endAll(), datastores.stop()]);
    await plugins.stop();
    await notifier.stop();
  }
}
