import { setMaxListeners } from 'node:events';
import {
  Deadline,
  messageOf,
  runPaced,
  SerialQueue,
  type Log,
  type Paced,
} from '../../base/index.js';
import {
  emptyRoot,
  NetconfErrors,
  refusalsIn,
  type Branch,
  type NetconfError,
} from '../../data/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { AccessControl } from '../access/access-control.js';
import type { Policy } from '../access/policy.js';
import type { Actor } from '../datastore/actor.js';
import { DeviceHalted } from '../datastore/commit/device-store.js';
import type { Datastores } from '../datastore/datastores.js';
import type { HeapGuard } from '../datastore/heap-guard.js';
import { Workspace } from '../datastore/workspace.js';
import type {
  Client,
  DeviceSession,
  Ending,
  Invocation,
  Request,
  SessionOptions,
  Subscription,
} from '../device.js';
import type { Notifier } from '../events/notifier.js';
import { StreamSubscription, type SubscriptionTerms } from '../events/subscription.js';
import { type Faults, NoAnswer } from '../faults.js';
import type { SessionLimits } from '../limits.js';
import type { Operations } from '../operations/operations.js';
import type { Query, View } from '../read/query.js';
import type { Reader } from '../read/reader.js';
import { SessionRequest } from './request.js';

/** The parts of the device that a session guards. */
export interface SessionParts {
  readonly schema: Schema;
  readonly datastores: Datastores;
  readonly access: AccessControl;
  readonly reader: Reader;
  readonly operations: Operations;
  readonly notifier: Notifier;
  readonly faults: Faults;
  readonly heap: HeapGuard;
  readonly limits: SessionLimits;
  readonly log: Log;
}

/** One user's session. Every request passes access control, limits and scripted faults here. */
export class Session implements DeviceSession, Actor {
  readonly user: string;
  readonly address: string;
  readonly isAdministrator: boolean;
  ending: Ending | undefined;
  private readonly workspace: Workspace;
  private readonly stopper = new AbortController();
  private readonly requests = new SerialQueue();
  private readonly idleLimit = new Deadline();
  /** The access rules as they stood when the present request arrived (RFC 8341 3.4). */
  private policy: Policy;
  private released: Promise<void> | undefined;

  constructor(
    readonly id: number,
    client: Client,
    private readonly options: SessionOptions & { onReleased: (ending: Ending) => void },
    private readonly parts: SessionParts,
  ) {
    this.user = client.user;
    this.address = client.address;
    this.isAdministrator = parts.access.isAdministrator(client.user);
    this.policy = this.currentPolicy();
    const { privateCandidate = false } = options;
    this.workspace = new Workspace(parts.datastores, this, { privateCandidate });
    // Each subscription listens for the end.
    setMaxListeners(0, this.ended);
  }

  get ended(): AbortSignal {
    return this.stopper.signal;
  }

  get heap(): HeapGuard {
    return this.parts.heap;
  }

  get canBeKilled(): boolean {
    return this.options.disconnect !== undefined;
  }

  currentPolicy(): Policy {
    return this.parts.access.policyFor(this.user, this.parts.datastores.running.root);
  }

  checkWrite(before: Branch, after: Branch): Paced<void> {
    return this.policy.checkWrite(before, after);
  }

  request<T>(what: Invocation | string, run: (request: Request) => T | Promise<T>): Promise<T> {
    const { operations, faults, reader } = this.parts;
    return this.requests.run(async () => {
      if (this.ending) throw new NoAnswer('the session has ended');
      this.idleLimit.clear();
      const policy = (this.policy = this.currentPolicy());
      let explain: ((refusal: NetconfError) => NetconfError) | undefined;
      try {
        const invocation = typeof what === 'string' ? operations.named(what) : what;
        explain = (refusal) => operations.explain(invocation.operation, refusal);
        return await faults.around(invocation.operation.name, this.ended, async () => {
          policy.checkOperation(invocation.operation, invocation.at);
          operations.requireOffered(invocation.operation);
          const scope = { invocation, policy, session: this, workspace: this.workspace };
          return run(new SessionRequest(scope, reader, operations));
        });
      } catch (error) {
        throw this.fitToShow(error, policy, explain);
      } finally {
        this.limitIdleTransaction();
      }
    });
  }

  async read(query: Query): Promise<View> {
    const policy = this.currentPolicy();
    try {
      return await this.parts.reader.read(query, policy, (name) => this.workspace.read(name));
    } catch (error) {
      throw this.fitToShow(error, policy);
    }
  }

  async subscribe(terms: SubscriptionTerms = {}): Promise<Subscription> {
    const { schema, notifier, limits } = this.parts;
    // A mistake in the filter is reported now, and not at the first event.
    if (terms.filter) await runPaced(terms.filter.apply(emptyRoot(schema), schema));
    const maxQueued = limits.maxQueuedNotifications;
    return new StreamSubscription(terms, this, { schema, notifier, maxQueued });
  }

  close(ending: Ending = { reason: 'closed' }): Promise<void> {
    if (this.released) return this.released;
    this.ending = ending;
    this.released = this.requests.run(() => this.release(ending));
    this.stopper.abort();
    return this.released;
  }

  /** Closes the client's connection too. */
  cutOff(ending: Ending): Promise<void> {
    const released = this.close(ending);
    this.options.disconnect?.();
    return released;
  }

  giveUp(why: string, reason: Ending['reason'] = 'other'): void {
    this.parts.log.warn(`closing the session: ${why}`, { session: this.id });
    void this.cutOff({ reason });
  }

  private async release(ending: Ending): Promise<void> {
    this.idleLimit.clear();
    try {
      await this.workspace.close();
    } catch (error) {
      if (!(error instanceof DeviceHalted)) {
        this.parts.log.error('a session failed inside the server', { error: messageOf(error) });
      }
    }
    this.options.onReleased(ending);
  }

  /** The session goes too: aborting only the transaction would make the next edit a plain write. */
  private limitIdleTransaction(): void {
    if (this.workspace.transaction?.state !== 'open') return;
    this.idleLimit.set(this.parts.limits.transactionIdleMs, () =>
      this.giveUp('its transaction has been idle too long', 'timeout'),
    );
  }

  private fitToShow(
    thrown: unknown,
    policy: Policy,
    explain = (refusal: NetconfError) => refusal,
  ): unknown {
    if (thrown instanceof DeviceHalted) return new NoAnswer(thrown.message);
    const refusals = refusalsIn(thrown)?.slice(0, this.parts.limits.maxErrorsPerReply);
    return refusals
      ? new NetconfErrors(refusals.map((error) => policy.redact(explain(error))))
      : thrown;
  }
}
