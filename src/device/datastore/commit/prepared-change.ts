import type { Branch } from '../../../data/index.js';
import type { Reservation, Write } from '../../../storage/index.js';
import type { Holder } from '../refusals.js';
import { DeviceHalted } from './device-store.js';
import type { Turn } from './write-queue.js';

/** What a datastore does to end a change. A candidate has nothing to reserve or to take back. */
export interface ChangeSteps {
  reserve?(): Promise<Reservation>;
  commit(rows: readonly Write[], reservation: Reservation | undefined): Promise<void> | void;
  abort?(rows: readonly Write[], reservation: Reservation | undefined): Promise<void>;
}

/** What the caller adds to a commit or an abort. */
export interface Alongside {
  /** Stored in the same flush. */
  readonly rows?: readonly Write[];
  /** Disk space that the caller reserved earlier. It stays the caller's if the commit fails. */
  readonly reservation?: Reservation | undefined;
  /** Runs after the flush, and before the next writer gets its turn. */
  readonly onEnded?: () => void;
}

/** A change that has passed every check. It holds its datastore's turn until it ends. */
export class PreparedChange {
  readonly before: Branch;
  readonly after: Branch;
  private reservation: Reservation | undefined;
  /** Set once the commit may or may not have been stored, so that it cannot be called aborted. */
  private doubt: DeviceHalted | undefined;

  constructor(
    trees: { readonly before: Branch; readonly after: Branch },
    private readonly turn: Turn,
    private readonly steps: ChangeSteps,
  ) {
    this.before = trees.before;
    this.after = trees.after;
  }

  /** Sets aside the disk space of the commit. */
  async reserve(): Promise<void> {
    this.reservation = await this.steps.reserve?.();
  }

  /** The outcome is now up to a client, so other writers wait only for a limited time. */
  holdFor(holder: () => Holder): void {
    this.turn.holdFor(holder);
  }

  /** If this fails, the change is still prepared. */
  async commit({ rows = [], reservation, onEnded }: Alongside = {}): Promise<void> {
    try {
      await this.steps.commit(rows, reservation ?? this.reservation);
    } catch (error) {
      if (error instanceof DeviceHalted) this.doubt = error;
      throw error;
    }
    this.end(onEnded);
  }

  async abort({ rows = [], onEnded }: Alongside = {}): Promise<void> {
    if (this.doubt) throw this.doubt;
    await this.steps.abort?.(rows, this.reservation);
    this.end(onEnded);
  }

  /** Runs `step`, and gives the change up if it fails. */
  async abortIfFails(step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      // After an uncertain write the change may be stored, so nobody is told of an abort.
      if (error instanceof DeviceHalted) this.turn.release();
      else await this.abort();
      throw error;
    }
  }

  private end(onEnded: (() => void) | undefined): void {
    try {
      onEnded?.();
    } finally {
      this.turn.release();
    }
  }
}
