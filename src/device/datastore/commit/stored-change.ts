import type { Branch } from '../../../data/tree.js';
import type { Reservation, Store, Write } from '../../../storage/store.js';
import type { Companion, StagedChange } from '../datastore.js';
import { DeviceHalted } from './device-store.js';
import type { PreparedParticipants } from './participants.js';

export interface StoredChangeParts {
  readonly before: Branch;
  readonly after: Branch;
  readonly store: Store;
  readonly rows: readonly Write[];
  readonly companions: readonly Companion[];
  readonly participants: PreparedParticipants | undefined;
  /** Shows the change to readers. */
  readonly publish: () => void;
}

/** A staged change to `running` or `startup`. Participants hear of an outcome once it is flushed. */
export class StoredChange implements StagedChange {
  readonly before: Branch;
  readonly after: Branch;
  private reservation: Reservation | undefined;
  /** Set once the commit may or may not have been stored, so that it cannot be called aborted. */
  private doubt: DeviceHalted | undefined;

  constructor(private readonly parts: StoredChangeParts) {
    this.before = parts.before;
    this.after = parts.after;
  }

  async reserve(): Promise<void> {
    this.reservation = await this.parts.store.reserve(this.writesWith([]));
  }

  async commit(alongside: readonly Write[] = []): Promise<void> {
    try {
      await this.flush(this.writesWith(alongside));
    } catch (error) {
      if (error instanceof DeviceHalted) this.doubt = error;
      throw error;
    }
    this.parts.publish();
    for (const companion of this.parts.companions) companion.written();
    await this.parts.participants?.commit();
  }

  async abort(alongside: readonly Write[] = []): Promise<void> {
    if (this.doubt) throw this.doubt;
    await this.flush(alongside);
    await this.parts.participants?.abort();
  }

  private writesWith(alongside: readonly Write[]): Write[] {
    const { rows, companions } = this.parts;
    return rows.concat(...companions.map((companion) => companion.writes()), alongside);
  }

  private async flush(writes: readonly Write[]): Promise<void> {
    if (writes.length > 0) await this.parts.store.write(writes, this.reservation);
    else this.reservation?.release();
  }
}

/** Runs `step`, and aborts the change if the step fails and is known to have had no effect. */
export async function orAbort<T>(change: StagedChange, step: () => Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof DeviceHalted)) await change.abort();
    throw error;
  }
}

/** The second phase of a plain write. */
export function commitAtOnce(change: StagedChange, alongside?: readonly Write[]): Promise<void> {
  return orAbort(change, () => change.commit(alongside));
}
