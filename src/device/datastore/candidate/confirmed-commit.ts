import { encodePatch } from '../../../data/stored/patch.js';
import type { Branch } from '../../../data/tree.js';
import type { Write } from '../../../storage/store.js';
import { Deadline } from '../../../base/work/deadline.js';
import type { Log } from '../../../base/util/log.js';
import { messageOf } from '../../../base/util/message-of.js';
import { type Actor, NO_SESSION, runFor, THE_SERVER } from '../actor.js';
import type { Candidate } from './candidate.js';
import { DeviceHalted } from '../commit/device-store.js';
import type { DurableDatastore } from '../commit/durable-datastore.js';
import type { DatastoreEvents } from '../events.js';
import { during } from '../commit/guard.js';
import { heldError, type Holder, invalidParameter, operationFailed } from '../refusals.js';
import { FACTS, SPACES } from '../spaces.js';
import { commitAtOnce, orAbort } from '../commit/stored-change.js';

/** The parameters of `<commit>` (RFC 6241 8.4.5.1). */
export interface CommitTerms {
  /** Present for a confirmed commit. */
  readonly timeoutSeconds?: number | undefined;
  readonly persist?: string | undefined;
  readonly persistId?: string | undefined;
}

interface Pending {
  readonly rollbackPoint: Branch;
  readonly token: string | undefined;
  /** Where the last of its commits came from. */
  readonly candidate: Candidate;
  readonly actor: Actor;
  hasSession: boolean;
}

const RETRY_MS = 1000;

/** The patch that takes running back, which a restart applies (RFC 6241 8.4.1). */
function rollbackRow(patch: string | undefined): Write {
  return { space: SPACES.facts, key: FACTS.confirmedCommit, value: patch };
}

/** The pending confirmed commit of a device, if there is one (RFC 6241 8.4). */
export class ConfirmedCommit {
  private pending: Pending | undefined;
  private readonly deadline = new Deadline();
  private stopped = false;
  private timedRollback: Promise<void> | undefined;

  constructor(
    private readonly running: DurableDatastore,
    private readonly events: DatastoreEvents,
    private readonly log: Log,
  ) {}

  /** Takes the candidate to `running`, for good or until a time-out (RFC 6241 8.3.4.1). */
  commit(candidate: Candidate, actor: Actor, terms: CommitTerms): Promise<void> {
    return during(candidate.guard.enter(actor), () =>
      during(this.running.guard.enter(actor, { followsUp: true }), async () => {
        await this.commitInTurn(candidate, actor, terms);
        candidate.catchUp();
      }),
    );
  }

  private async commitInTurn(candidate: Candidate, actor: Actor, terms: CommitTerms) {
    this.admit(actor, terms.persistId);
    const change = await this.running.stage(candidate.draft, { actor, operation: 'commit' });
    const earlier = this.pending;
    if (terms.timeoutSeconds === undefined) {
      await commitAtOnce(change, earlier && [rollbackRow(undefined)]);
      if (earlier) this.end('complete', actor);
      return;
    }
    const rollbackPoint = earlier?.rollbackPoint ?? change.before;
    await orAbort(change, async () => {
      await change.commit([
        rollbackRow(await runFor(actor, encodePatch(change.after, rollbackPoint))),
      ]);
    });
    const token = terms.persist ?? earlier?.token;
    const pending = { rollbackPoint, candidate, actor, token, hasSession: true };
    this.pending = pending;
    this.running.guard.pendingCommit = () => holderOf(pending);
    this.rollBackAfter(terms.timeoutSeconds * 1000, pending, 'timeout');
    this.events.confirmedCommit(earlier ? 'extend' : 'start', actor, terms.timeoutSeconds);
  }

  /** RFC 6241 8.4.4.1. */
  cancel(actor: Actor, persistId: string | undefined): Promise<void> {
    return during(this.running.guard.enterDespiteLock(actor), async () => {
      this.admit(actor, persistId);
      if (!this.pending) throw operationFailed('there is no confirmed commit to cancel');
      await this.rollBack(this.pending, 'cancel', actor);
    });
  }

  async sessionEnded(actor: Actor): Promise<void> {
    const { pending } = this;
    if (pending?.actor !== actor) return;
    pending.hasSession = false;
    if (pending.token === undefined) await this.insistOnRollback(pending, 'cancel');
  }

  /** Lets a rollback that is under way finish, and leaves any other to the next start. */
  async stop(): Promise<void> {
    this.stopped = true;
    this.deadline.clear();
    await this.timedRollback;
  }

  private admit(actor: Actor, persistId: string | undefined): void {
    const { pending } = this;
    if (persistId !== undefined) {
      if (pending?.token === persistId) return;
      throw invalidParameter('no pending confirmed commit has this persist-id');
    }
    if (pending && (pending.token !== undefined || pending.actor !== actor)) {
      throw heldError('in-use', 'running', holderOf(pending));
    }
  }

  private rollBackAfter(ms: number, pending: Pending, event: 'timeout' | 'cancel'): void {
    if (this.stopped) return;
    this.deadline.set(ms, () => {
      this.timedRollback = this.insistOnRollback(pending, event);
    });
  }

  private async insistOnRollback(pending: Pending, event: 'timeout' | 'cancel'): Promise<void> {
    try {
      await during(this.running.guard.enterDespiteLock(THE_SERVER), async () => {
        // A confirmation may have had its turn first.
        if (this.pending === pending) await this.rollBack(pending, event, THE_SERVER);
      });
    } catch (error) {
      if (error instanceof DeviceHalted || this.pending !== pending) return;
      this.log.error('cannot roll back the confirmed commit yet', { error: messageOf(error) });
      this.rollBackAfter(RETRY_MS, pending, event);
    }
  }

  private async rollBack(pending: Pending, event: 'timeout' | 'cancel', by: Actor): Promise<void> {
    await undoConfirmedCommit(this.running, pending.rollbackPoint, by);
    pending.candidate.commitUndone?.(pending.rollbackPoint);
    // The end of a session is what cancelled its commit, so the event names that session.
    this.end(event, by === THE_SERVER ? pending.actor : by);
  }

  private end(event: 'timeout' | 'cancel' | 'complete', by: Actor): void {
    this.deadline.clear();
    this.pending = undefined;
    this.running.guard.pendingCommit = undefined;
    this.events.confirmedCommit(event, by);
  }
}

export async function undoConfirmedCommit(
  running: DurableDatastore,
  rollbackPoint: Branch,
  actor: Actor,
): Promise<void> {
  const change = await running.impose(rollbackPoint, { actor, operation: 'cancel-commit' });
  await commitAtOnce(change, [rollbackRow(undefined)]);
}

function holderOf({ actor, token, hasSession }: Pending): Holder {
  const whose = hasSession ? ` of session ${actor.id}` : '';
  const how = token === undefined ? '' : ' with its persist-id';
  return {
    sessionId: hasSession ? actor.id : NO_SESSION,
    reason: `held by a confirmed commit${whose}, until that is confirmed or cancelled${how}`,
  };
}
