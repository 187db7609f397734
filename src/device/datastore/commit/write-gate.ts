import type { Actor, DatastoreName } from '../actor.js';
import { heldError, type Holder, operationFailed } from '../refusals.js';
import type { WaitClock } from './wait-clock.js';
import { type Turn, WriteQueue } from './write-queue.js';

export interface Lock {
  readonly sessionId: number;
  readonly user: string;
  readonly since: Date;
}

/** The ways in which a write may differ from an ordinary one at the gate. */
export interface Admission {
  /** It confirms, extends or undoes the pending confirmed commit. */
  readonly followsUp?: boolean;
  /** It is the server's own rollback, which no lock may hold up. */
  readonly ignoresLocks?: boolean;
  /** Given by a request that has waited for another datastore already. */
  readonly deadline?: number;
}

/** Decides who may write to one datastore, and when: its lock and its queue. */
export class WriteGate {
  /** Set while a confirmed commit is pending, which keeps out every write but its follow-ups. */
  pendingCommit: (() => Holder) | undefined;
  private heldLock: Lock | undefined;
  private readonly queue: WriteQueue;

  constructor(
    private readonly name: DatastoreName,
    private readonly clock: WaitClock,
  ) {
    this.queue = new WriteQueue(clock);
  }

  get currentLock(): Lock | undefined {
    return this.heldLock;
  }

  /** Waits for the actor's turn. Another session's lock refuses it, before or after the wait. */
  async enter(actor: Actor, admission: Admission = {}): Promise<Turn> {
    const { followsUp, ignoresLocks, deadline = this.clock.deadline() } = admission;
    const refusal = (holder: Holder): Error => heldError('in-use', this.name, holder);
    const locker = (): Holder | undefined =>
      ignoresLocks || this.heldLock?.sessionId === actor.id ? undefined : this.lockHolder();
    const early = locker();
    if (early) throw refusal(early);
    const turn = await this.queue.enter(actor, { deadline, refusal });
    const obstacle = locker() ?? (followsUp ? undefined : this.pendingCommit?.());
    if (!obstacle) return turn;
    turn.release();
    throw refusal(obstacle);
  }

  /** RFC 6241 7.5. It waits in line with the writers, and then asks `otherObstacle`. */
  lock(actor: Actor, otherObstacle?: () => Holder | undefined): Promise<void> {
    return this.whenLockable(actor, () => {
      const pending = this.pendingCommit?.();
      const obstacle = pending && pending.sessionId !== actor.id ? pending : otherObstacle?.();
      if (obstacle) throw heldError('lock-denied', this.name, obstacle);
      this.heldLock = { sessionId: actor.id, user: actor.user, since: new Date() };
    });
  }

  /** Runs `take` in the actor's turn, unless any session has the global lock. */
  async whenLockable<T>(actor: Actor, take: () => T | Promise<T>): Promise<T> {
    const refusal = (holder: Holder): Error => heldError('lock-denied', this.name, holder);
    const requireUnlocked = (): void => {
      const holder = this.lockHolder();
      if (holder) throw refusal(holder);
    };
    requireUnlocked();
    const turn = await this.queue.enter(actor, { deadline: this.clock.deadline(), refusal });
    try {
      requireUnlocked();
      return await take();
    } finally {
      turn.release();
    }
  }

  /** RFC 6241 7.6. */
  unlock(actor: Actor): void {
    const holder = this.lockHolder();
    if (!holder) throw operationFailed(`${this.name} is not locked`);
    if (holder.sessionId !== actor.id) throw heldError('lock-denied', this.name, holder);
    this.heldLock = undefined;
  }

  private lockHolder(): Holder | undefined {
    if (!this.heldLock) return undefined;
    const { sessionId, user } = this.heldLock;
    const reason = `locked by session ${sessionId} (${user}) until it unlocks or ends`;
    return { sessionId, reason };
  }
}
