import { setImmediate } from 'node:timers/promises';
import type { OwnedStore } from '../storage.js';
import { StoreError, type Reservation, type Row, type Write } from '../store.js';
import type { Environment } from './environment.js';
import type { Demand } from './space/space-ledger.js';
import type { Table } from './table.js';

/** One device's share of the embedded store. */
export class LmdbStore implements OwnedStore {
  readonly durable = true;
  readonly lost: Promise<string>;
  readonly #reservations = new Map<Reservation, Demand>();
  #isReleased = false;

  constructor(
    private readonly environment: Environment,
    private readonly table: Table,
    private readonly onRelease: () => void,
  ) {
    this.lost = environment.broken;
  }

  get(space: string, key: string): Promise<string | undefined> {
    return this.environment.inTurn(() => this.table.get(space, key));
  }

  async *scan(space: string): AsyncIterable<readonly Row[]> {
    let from: string | undefined;
    for (;;) {
      const { rows, next } = await this.environment.inTurn(() => this.table.readBatch(space, from));
      if (rows.length > 0) yield rows;
      if (!next) return;
      from = next;
      await setImmediate();
    }
  }

  async write(writes: readonly Write[], reservation?: Reservation): Promise<void> {
    if (this.#isReleased) throw new StoreError('unavailable', 'the device has been stopped');
    const demand = reservation && this.#reservations.get(reservation);
    await this.environment.write(this.table, writes, demand);
    reservation?.release();
  }

  async reserve(writes: readonly Write[]): Promise<Reservation> {
    const demand = await this.environment.reserve(this.table, writes);
    const reservation = {
      release: () => {
        this.#reservations.delete(reservation);
        this.environment.ledger.remove(demand);
      },
    };
    this.#reservations.set(reservation, demand);
    return reservation;
  }

  async release(): Promise<void> {
    if (this.#isReleased) return;
    this.#isReleased = true;
    await this.environment.idle();
    for (const reservation of this.#reservations.keys()) reservation.release();
    this.onRelease();
  }
}
