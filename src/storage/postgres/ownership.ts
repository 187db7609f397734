import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Deferred } from '../../base/index.js';
import { StoreError } from '../store.js';
import type { Database } from './connection/database.js';
import { deviceLock } from './connection/lock-session.js';
import { RETRY_MS, type HeldLock, type Locks } from './connection/locks.js';
import type { Query } from './connection/query.js';
import { checkDeviceRows } from './tables/check-devices.js';
import { DEVICE_CHECKSUM } from './tables/checksum.js';

const DEPOSED = 'another server has taken over the device';

/** Waits for the writes of the previous owner that are under way, since they lock this row. */
const NEXT_EPOCH = `
  INSERT INTO lockstep.devices AS device (name, epoch, owner, checksum)
  SELECT name, 1, $2, ${DEVICE_CHECKSUM} FROM (SELECT $1::text AS name) AS given
  ON CONFLICT (name) DO UPDATE SET epoch = device.epoch + 1, owner = excluded.owner RETURNING *`;
const PRESENT_TENURE = 'SELECT * FROM lockstep.devices WHERE id = $1 FOR SHARE';

interface Tenure {
  readonly id: number;
  readonly name: string;
  readonly epoch: number;
  readonly owner: string;
  readonly writes: string;
}

/** A device's advisory lock says who may become its owner. Its epoch says who may write. */
export class Ownership {
  readonly #lost = new Deferred<string>();
  #lock: HeldLock | undefined;
  /** Tells this owner from one that got the same epoch from a replica that was behind. */
  readonly #token = randomUUID();
  #tenure = { id: 0, epoch: 0 };
  /** How many writes the database has acknowledged for the device. */
  #writes = 0;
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
      await database.transaction(async (query) => {
        const [tenure] = (await query<Tenure>(NEXT_EPOCH, [device, ownership.#token])) as [Tenure];
        await checkDeviceRows(database, query, tenure);
        ownership.#tenure = tenure;
        ownership.#writes = Number(tenure.writes);
      });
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

  /**
   * Refuses a deposed owner, and one whose writes the database has lost. In a transaction, nobody
   * can depose this one until it ends.
   */
  async confirm(query: Query): Promise<void> {
    const [{ id, epoch }, writes] = [this.#tenure, this.#writes];
    const [stored] = await query<Tenure>(PRESENT_TENURE, [id]);
    const isOurs = stored?.epoch === epoch && stored.owner === this.#token;
    if (isOurs && Number(stored.writes) >= writes) return;
    const reason =
      stored && stored.epoch > epoch
        ? DEPOSED
        : `PostgreSQL at ${this.database.address} has gone back to an earlier state, as in a ` +
          'failover to a replica that was behind; commits that were acknowledged may be lost';
    this.#lose(reason);
    throw new StoreError('unavailable', reason);
  }

  /** Notes the device's count of writes, once they are committed. */
  acknowledge(writes: number): void {
    this.#writes = Math.max(this.#writes, writes);
  }

  async release(): Promise<void> {
    this.#hasEnded = true;
    await this.#lock?.release();
  }

  async #tryLock(): Promise<boolean> {
    this.#lock = await this.locks.tryLock(deviceLock(this.device), () => void this.#regainLock());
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
