import type { Actor, DatastoreName } from '../actor.js';
import { heldError, type Holder, operationFailed } from '../refusals.js';
import { type Turn, WriteQueue } from './write-queue.js';

export interface Lock {
  readonly sessionId: number;
  readonly user: string;
  readonly since: Date;
}

/** Decides who may write to one datastore, and when: its lock and its queue of writers. */
export class Guard {
  /** Set while a confirmed commit is pending, which keeps out every write but its follow-ups. */
  pendingCommit: (() => Holder) | undefined;
  private heldLock: Lock | undefined;
  private readonly queue = new WriteQueue();

  constructor(
    private readonly name: DatastoreName,
    private readonly waitMs: number,
  ) {}

  get currentLock(): Lock | undefined {
    return this.heldLock;
  }

  /** Waits for the actor's turn. Refuses if another session has the lock, before or after. */
  async enter(actor: Actor, { followsUp = false } = {}): Promise<Turn> {
    this.respectLock(actor);
    const turn = await this.enterDespiteLock(actor);
    try {
      this.respectLock(actor);
      if (this.pendingCommit && !followsUp) {
        throw heldError('in-use', this.name, this.pendingCommit());
      }
      return turn;
    } catch (error) {
      turn.release();
      throw error;
    }
  }

  enterDespiteLock(actor: Actor): Promise<Turn> {
    return this.queue.enter(actor, {
      ms: this.waitMs,
      refusal: (holder) => heldError('in-use', this.name, holder),
    });
  }

  /** RFC 6241 7.5. `obstacle` is asked once the writes under way have ended. */
  async lock(actor: Actor, obstacle?: () => Holder | undefined): Promise<void> {
    const refusal = (holder: Holder): Error => heldError('lock-denied', this.name, holder);
    if (this.heldLock) throw refusal(holderOf(this.heldLock));
    await during(this.queue.enter(actor, { ms: 0, refusal }), () => {
      const pending = this.pendingCommit?.();
      if (pending && pending.sessionId !== actor.id) throw refusal(pending);
      const holder = this.heldLock ? holderOf(this.heldLock) : obstacle?.();
      if (holder) throw refusal(holder);
      this.heldLock = { sessionId: actor.id, user: actor.user, since: new Date() };
    });
  }

  isLockedBy(actor: Actor): boolean {
    return this.heldLock?.sessionId === actor.id;
  }

  /** RFC 6241 7.6. */
  unlock(actor: Actor): void {
    if (!this.heldLock) throw operationFailed(`${this.name} is not locked`);
    if (!this.isLockedBy(actor)) throw heldError('lock-denied', this.name, holderOf(this.heldLock));
    this.heldLock = undefined;
  }

  private respectLock(actor: Actor): void {
    if (this.heldLock && !this.isLockedBy(actor)) {
      throw heldError('in-use', this.name, holderOf(this.heldLock));
    }
  }
}

function holderOf({ sessionId, user }: Lock): Holder {
  return { sessionId, reason: `locked by session ${sessionId} (${user}) until it unlocks or ends` };
}

/** Runs `action` in a turn, and releases the turn however it ends. */
export async function during<T>(entering: Promise<Turn>, action: () => T | Promise<T>): Promise<T> {
  const turn = await entering;
  try {
    return await action();
  } finally {
    turn.release();
  }
}
