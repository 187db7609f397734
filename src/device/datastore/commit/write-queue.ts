import { type Actor, NO_SESSION } from '../actor.js';
import { type Holder, operationFailed } from '../refusals.js';
import type { WaitClock } from './wait-clock.js';

/** The sole right to write, until it is released. */
export interface Turn {
  /** Keeps the turn for a prepared transaction. From now on, those who wait may time out. */
  holdFor(holder: () => Holder): void;
  release(): void;
}

export interface WaitLimit {
  /** A reading of the wait clock. */
  readonly deadline: number;
  readonly refusal: (holder: Holder) => Error;
}

interface Waiter {
  admit(): void;
  startTimer(holder: () => Holder): void;
  stopTimer(): void;
}

/** Lets the writers and lockers of one datastore in, one at a time and in order of arrival. */
export class WriteQueue {
  private busy = false;
  private heldFor: (() => Holder) | undefined;
  private readonly waiters = new Set<Waiter>();

  constructor(private readonly clock: WaitClock) {}

  async enter(actor: Actor, limit: WaitLimit): Promise<Turn> {
    if (actor.ended?.aborted) throw sessionEnded();
    // A session's requests run in order, so it could not end its own transaction while it waits.
    const holder = this.heldFor?.();
    if (holder?.sessionId === actor.id && actor.id !== NO_SESSION) throw limit.refusal(holder);
    if (this.busy) await this.wait(actor, limit);
    this.busy = true;
    return this.newTurn();
  }

  private newTurn(): Turn {
    let released = false;
    return {
      holdFor: (holder) => {
        this.heldFor = holder;
        this.clock.start(this);
        for (const waiter of this.waiters) waiter.startTimer(holder);
      },
      release: () => {
        if (released) return;
        released = true;
        this.admitNext();
      },
    };
  }

  private admitNext(): void {
    this.heldFor = undefined;
    this.clock.stop(this);
    for (const waiter of this.waiters) waiter.stopTimer();
    const [next] = this.waiters;
    if (next) next.admit();
    else this.busy = false;
  }

  private wait({ ended }: Actor, { deadline, refusal }: WaitLimit): Promise<void> {
    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined;
      const leave = (error?: Error): void => {
        clearTimeout(timer);
        this.waiters.delete(waiter);
        ended?.removeEventListener('abort', onEnded);
        if (error) reject(error);
        else resolve();
      };
      const onEnded = (): void => leave(sessionEnded());
      const waiter: Waiter = {
        admit: () => leave(),
        startTimer: (holder) => {
          const left = Math.max(0, deadline - this.clock.now());
          timer = setTimeout(() => leave(refusal(holder())), left);
        },
        stopTimer: () => clearTimeout(timer),
      };
      this.waiters.add(waiter);
      ended?.addEventListener('abort', onEnded);
      if (this.heldFor) waiter.startTimer(this.heldFor);
    });
  }
}

function sessionEnded(): Error {
  return operationFailed('the session ended before its turn to write came');
}
