import type { Branch } from '../../../data/index.js';
import type { Reservation } from '../../../storage/index.js';
import { Deadline, messageOf, type Log } from '../../../base/index.js';
import { type Actor, NO_SESSION, THE_SERVER } from '../actor.js';
import type { Candidate } from './candidate.js';
import type { Committer } from '../commit/committer.js';
import { DeviceHalted } from '../commit/device-store.js';
import type { DatastoreEvents } from '../events.js';
import { patchRows } from '../patch-rows.js';
import { heldError, type Holder, invalidParameter, operationFailed } from '../refusals.js';
import { FACTS, SPACES } from '../spaces.js';

export interface Countdown {
  readonly since: Date;
  readonly timeoutSeconds: number;
}

export interface Pending {
  countdown?: Countdown;
  readonly rollbackPoint: Branch;
  /** How many pieces the stored patch of the rollback has. */
  readonly pieces: number;
  /** The disk space of the rollback, so that a full disk cannot prevent it. */
  readonly reservation: Reservation | undefined;
  readonly token?: string | undefined;
  /** Where the last of its commits came from. Absent after a restart. */
  readonly candidate?: Candidate;
  readonly actor: Actor;
  hasSession: boolean;
}

type RollbackEvent = 'timeout' | 'cancel';

const RETRY_MS = 1000;

/** Holds the patch that takes running back, which a restart applies (RFC 6241 8.4.1). */
export const ROLLBACK_ROW = { space: SPACES.facts, key: FACTS.confirmedCommit };

/** The confirmed commit that may be pending: who holds it, its timer and its rollback (RFC 6241 8.4). */
export class ConfirmedCommit {
  pending: Pending | undefined;
  private readonly deadline = new Deadline();
  private stopped = false;
  private timedRollback: Promise<void> | undefined;

  constructor(
    private readonly running: Committer,
    private readonly events: DatastoreEvents,
    private readonly log: Log,
  ) {}

  get countdown(): Countdown | undefined {
    return this.pending?.countdown;
  }

  /** Starts the timer of a commit that has just been stored, or restarts it for a follow-up. */
  startCountdown(pending: Pending, timeoutSeconds: number): void {
    const event = this.pending ? 'extend' : 'start';
    pending.countdown = { since: new Date(), timeoutSeconds };
    this.setPending(pending);
    this.rollBackAfter(timeoutSeconds * 1000, pending, 'timeout');
    this.events.confirmedCommit(event, pending.actor, timeoutSeconds);
  }

  /** RFC 6241 8.4.4.1. Like any write, it respects another session's lock. */
  cancel(actor: Actor, persistId: string | undefined): Promise<void> {
    return this.rollBack(actor, 'cancel', () => {
      this.requireConfirmer(actor, persistId);
      if (!this.pending) throw operationFailed('there is no confirmed commit to cancel');
      return this.pending;
    });
  }

  async sessionEnded(actor: Actor): Promise<void> {
    const { pending } = this;
    if (pending?.actor !== actor) return;
    pending.hasSession = false;
    if (pending.token === undefined) await this.insistOnRollback(pending, 'cancel');
  }

  /** Undoes the commit that was pending when the server stopped. */
  async resume(rollbackPoint: Branch, pieces: number): Promise<void> {
    const reservation = await this.reserveRollback(this.running.root, rollbackPoint, THE_SERVER)
      // The rollback reports a full disk itself, and is tried again until it is stored.
      .catch(() => undefined);
    const pending = { rollbackPoint, pieces, reservation, actor: THE_SERVER, hasSession: false };
    this.setPending(pending);
    await this.insistOnRollback(pending, 'cancel');
  }

  /** Lets a rollback that is under way finish, and leaves any other to the next start. */
  async stop(): Promise<void> {
    this.stopped = true;
    this.deadline.clear();
    await this.timedRollback;
  }

  reserveRollback(from: Branch, to: Branch, actor: Actor): Promise<Reservation> {
    return this.running.reserveFor(from, to, { actor, operation: 'cancel-commit' });
  }

  requireConfirmer(actor: Actor, persistId: string | undefined): void {
    const { pending } = this;
    if (persistId !== undefined) {
      if (pending?.token === persistId) return;
      throw invalidParameter('no pending confirmed commit has this persist-id');
    }
    if (pending && (pending.token !== undefined || pending.actor !== actor)) {
      throw heldError('in-use', 'running', holderOf(pending));
    }
  }

  private rollBackAfter(ms: number, pending: Pending, event: RollbackEvent): void {
    if (this.stopped) return;
    this.deadline.set(ms, () => {
      this.timedRollback = this.insistOnRollback(pending, event);
    });
  }

  private async insistOnRollback(pending: Pending, event: RollbackEvent): Promise<void> {
    try {
      await this.rollBack(THE_SERVER, event, () => {
        // A confirmation may have had its turn first.
        if (this.pending !== pending) throw operationFailed('the commit is no longer pending');
        return pending;
      });
    } catch (error) {
      if (error instanceof DeviceHalted || this.pending !== pending) return;
      this.log.error('cannot roll back the confirmed commit yet', { error: messageOf(error) });
      this.rollBackAfter(RETRY_MS, pending, event);
    }
  }

  /** `choose` is called when the turn has come, and throws if there is nothing to roll back. */
  private async rollBack(by: Actor, event: RollbackEvent, choose: () => Pending): Promise<void> {
    const change = await this.running.prepare({
      origin: { actor: by, operation: 'cancel-commit' },
      isImposed: true,
      followsUp: true,
      ignoresLocks: by === THE_SERVER,
      treeFrom: () => choose().rollbackPoint,
    });
    const { reservation, candidate, rollbackPoint, pieces, actor } = choose();
    const onEnded = (): void => {
      candidate?.commitUndone?.(rollbackPoint);
      // The end of a session is what cancelled its commit, so the event names that session.
      this.end(event, by === THE_SERVER ? actor : by);
    };
    const rows = patchRows(ROLLBACK_ROW, [], pieces);
    await change.abortIfFails(() => change.commit({ rows, reservation, onEnded }));
  }

  end(event: RollbackEvent | 'complete', by: Actor): void {
    this.deadline.clear();
    this.setPending(undefined);
    // After a restart there is no session for the event to name.
    if (by !== THE_SERVER) this.events.confirmedCommit(event, by);
  }

  private setPending(pending: Pending | undefined): void {
    this.pending?.reservation?.release();
    this.pending = pending;
    this.running.gate.pendingCommit = pending && (() => holderOf(pending));
  }
}

function holderOf({ actor, token, hasSession }: Pending): Holder {
  const whose = hasSession ? ` of session ${actor.id}` : '';
  const how = token === undefined ? '' : ' with its persist-id';
  const until =
    actor === THE_SERVER ? 'its rollback can be stored' : `that is confirmed or cancelled${how}`;
  return {
    sessionId: hasSession ? actor.id : NO_SESSION,
    reason: `held by a confirmed commit${whose}, until ${until}`,
  };
}
