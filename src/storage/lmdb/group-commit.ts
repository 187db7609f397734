import { runNow, runPaced, type Deferred, type Paced } from '../../base/index.js';
import { StoreError, type Write } from '../store.js';
import { commit } from './commit.js';
import type { LmdbFile } from './open-file.js';
import type { Headroom } from './space/headroom.js';
import { measure } from './space/page-estimate.js';
import type { Demand, SpaceLedger } from './space/space-ledger.js';
import type { Table } from './table.js';

export interface PendingWrite {
  readonly table: Table;
  readonly writes: readonly Write[];
  readonly reservation: Demand | undefined;
  readonly outcome: Deferred<void>;
}

type MeasuredWrite = PendingWrite & Demand;

const SHORT_WRITE = 500;

function* applyAll(group: readonly PendingWrite[]): Paced<void> {
  for (const { table, writes } of group) yield* table.apply(writes);
}

/** Stores the writes of several devices with one flush, leaving the reserved space alone. */
export class GroupCommit {
  constructor(
    private readonly file: LmdbFile,
    private readonly headroom: Headroom,
    private readonly ledger: SpaceLedger,
  ) {}

  /** Settles the `outcome` of each write. Rejects instead if nobody knows whether it was stored. */
  async store(group: readonly PendingWrite[]): Promise<void> {
    const measured: MeasuredWrite[] = [];
    for (const write of group) {
      measured.push({ ...write, load: await runPaced(measure(write.writes)) });
    }
    await this.#flush(measured);
  }

  /** Lengthens the file for `writes`, and for every reservation but those that they use up. */
  makeRoom(writes: readonly Demand[], usedUp: readonly unknown[] = []): Promise<void> {
    const usedPages = Math.max(...writes.map(({ table }) => table.countPages().file));
    return this.headroom.growTo(this.ledger.lengthToWrite(usedPages, writes, usedUp));
  }

  async #flush(group: readonly MeasuredWrite[]): Promise<void> {
    try {
      await this.#commit(group);
      for (const { reservation, outcome } of group) {
        if (reservation) this.ledger.remove(reservation);
        outcome.resolve();
      }
    } catch (error) {
      if (error instanceof StoreError && error.failure === 'uncertain') throw error;
      // One write that does not fit must not take the others with it.
      if (group.length > 1) for (const write of group) await this.#flush([write]);
      else group[0]?.outcome.reject(error);
    }
  }

  async #commit(group: readonly MeasuredWrite[]): Promise<void> {
    const isPromised = (write: MeasuredWrite): boolean =>
      write.reservation !== undefined && this.ledger.covers(write.reservation, write);
    const usedUp = group.map(({ reservation }) => reservation);
    if (!group.every(isPromised)) await this.makeRoom(group, usedUp);
    // A transaction that cannot pause costs one hand-over between threads less.
    const isShort = group.reduce((sum, { load }) => sum + load.rows + load.pages, 0) < SHORT_WRITE;
    await commit(this.file, () => (isShort ? runNow : runPaced)(applyAll(group)));
  }
}
