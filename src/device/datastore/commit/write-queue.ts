import type { Actor } from '../actor.js';
import { type Holder, operationFailed } from '../refusals.js';

/** The sole right to write, until it is released. */
export interface Turn {
  /** Keeps the turn for a prepared transaction: from now on, those who wait may give up. */
  reserve(holder: () => Holder): void;
  release(): void;
}

export interface Patience {
  /** How long to wait behind a reservation. An ordinary write is always waited for. */
  readonly ms: number;
  readonly refusal: (holder: Holder) => Error;
}

interface Waiter {
  admit(): void;
  startTimer(holder: () => Holder): void;
  stopTimer(): void;
}

/** Lets the writers of one datastore in, one at a time and in order. */
export class WriteQueue {
  private busy = false;
  private reservedBy: (() => Holder) | undefined;
  private readonly waiters = new Set<Waiter>();

  async enter(actor: Actor, patience: Patience): Promise<Turn> {
    if (actor.ended?.aborted) throw sessionEnded();
    if (this.busy) await this.wait(actor, patience);
    this.busy = true;
    return this.newTurn();
  }

  private newTurn(): Turn {
    let released = false;
    return {
      reserve: (holder) => {
        this.reservedBy = holder;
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
    this.reservedBy = undefined;
    for (const waiter of this.waiters) waiter.stopTimer();
    const [next] = this.waiters;
    if (next) next.admit();
    else this.busy = false;
  }

  private wait({ ended }: Actor, patience: Patience): Promise<void> {
    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined;
      const leave = (refusal?: Error): void => {
        clearTimeout(timer);
        this.waiters.delete(waiter);
        ended?.removeEventListener('abort', onEnded);
        if (refusal) reject(refusal);
        else resolve();
      };
      const onEnded = (): void => leave(sessionEnded());
      const waiter: Waiter = {
        admit: () => leave(),
        startTimer: (holder) => {
          timer = setTimeout(() => leave(patience.refusal(holder())), patience.ms);
        },
        stopTimer: () => clearTimeout(timer),
      };
      this.waiters.add(waiter);
      ended?.addEventListener('abort', onEnded);
      if (this.reservedBy) waiter.startTimer(this.reservedBy);
    });
  }
}

function sessionEnded(): Error {
  return operationFailed('the session ended before its turn to write came');
}
