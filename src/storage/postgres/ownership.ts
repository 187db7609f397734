import { setTimeout as sleep } from 'node:timers/promises';
import { Deferred } from '../../base/util/deferred.js';
import { StoreError } from '../store.js';
import type { Database } from './database.js';
import { RETRY_MS, type HeldLock, type Locks } from './locks.js';
import type { Query } from './query.js';

const DEPOSED = 'another server has taken over the device';

/** Waits for the writes of the previous owner that are under way, since they lock this row. */
const NEXT_EPOCH = `
  INSERT INTO lockstep.devices AS device (name, epoch) VALUES ($1, 1)
  ON CONFLICT (name) DO UPDATE SET epoch = device.epoch + 1 RETURNING id, epoch`;
const SAME_EPOCH = 'SELECT FROM lockstep.devices WHERE id = $1 AND epoch = $2';

/** A device's advisory lock says who may become its owner. Its epoch says who may write. */
export class Ownership {
  readonly #lost = new Deferred<string>();
  #lock: HeldLock | undefined;
  #tenure = { id: 0, epoch: 0 };
  #hasEnded = false;

  private constructor(
    private readonly database: Database,
    private readonly locks: Locks,
    private readonly device: string,
  ) {}

  static async take(database: Database, locks: Locks, device: string) {
    const ownership = new Ownership(database, locks, device);
    if (!(await ownership.#tryLock())) return undefined;
    try {
      const [tenure] = await database.transaction((query) =>
        query<{ id: number; epoch: number }>(NEXT_EPOCH, [device]),
      );
      if (tenure) ownership.#tenure = tenure;
      return ownership;
    } catch (error) {
      await ownership.release();
      throw error;
    }
  }

  get deviceId(): number {
    return this.#tenure.id;
  }

  get lost(): Promise<string> {
    return this.#lost.promise;
  }

  /** Refuses a deposed owner. In a transaction, nobody can depose this one until it ends. */
  async confirm(query: Query): Promise<void> {
    const { id, epoch } = this.#tenure;
    if ((await query(`${SAME_EPOCH} FOR SHARE`, [id, epoch])).length > 0) return;
    this.#lose(DEPOSED);
    throw new StoreError('unavailable', DEPOSED);
  }

  async release(): Promise<void> {
    this.#hasEnded = true;
    await this.#lock?.release();
  }

  async #tryLock(): Promise<boolean> {
    this.#lock = await this.locks.tryLock(`device ${this.device}`, () => void this.#regainLock());
    if (this.#hasEnded) await this.#lock?.release();
    return this.#lock !== undefined;
  }

  /** Rides out a restart of the database, unless another server gets the device first. */
  async #regainLock(): Promise<void> {
    const giveUp = () => this.#lose(`lost contact with PostgreSQL at ${this.database.address}`);
    const deadline = setTimeout(giveUp, this.database.limits.ownershipMs / 2).unref();
    this.#lock = undefined;
    while (!this.#hasEnded && !(await this.#isOwnerAgain().catch(() => false))) {
      await sleep(RETRY_MS, undefined, { ref: false });
    }
    clearTimeout(deadline);
  }

  async #isOwnerAgain(): Promise<boolean> {
    const isLocked = this.#lock !== undefined || (await this.#tryLock());
    await this.confirm(this.database.read);
    return isLocked;
  }

  #lose(reason: string): void {
    this.#hasEnded = true;
    this.#lost.resolve(reason);
  }
}
