import { quoted, SerialQueue } from '../../base/index.js';
import type { OwnedStore } from '../storage.js';
import { ROWS_PER_BATCH, StoreError, type Reservation, type Row, type Write } from '../store.js';
import type { Database } from './connection/database.js';
import type { Ownership } from './ownership.js';
import { fromBytes, toBytes } from './connection/query.js';
import { ROW_CHECKSUM } from './tables/checksum.js';
import { writeRows } from './tables/write-rows.js';

const IN_SPACE = 'FROM lockstep.rows WHERE device = $1 AND space = $2';
const ONE_ROW = `SELECT value, checksum = ${ROW_CHECKSUM} AS sound ${IN_SPACE} AND key_hash = sha256($3)`;
const NEXT_ROWS = `
  SELECT key, value ${IN_SPACE} AND key_hash > coalesce(sha256($3), '')
  ORDER BY key_hash LIMIT ${ROWS_PER_BATCH}`;

interface Columns {
  readonly key: Buffer;
  readonly value: Buffer;
  readonly sound?: boolean;
}

/** One device's rows in PostgreSQL. */
export class PostgresStore implements OwnedStore {
  readonly durable = true;
  readonly lost: Promise<string>;
  readonly #writes = new SerialQueue();
  /** Why no more writes are taken. */
  #refusal: string | undefined;

  constructor(
    private readonly database: Database,
    private readonly ownership: Ownership,
  ) {
    this.lost = ownership.lost;
  }

  async get(space: string, key: string): Promise<string | undefined> {
    const [row] = await this.#read(ONE_ROW, space, toBytes(key));
    if (!row || row.sound) return row && fromBytes(row.value);
    // A commit would be acknowledged, and then refused with the rest at the next start.
    this.#refusal = this.database.damage(`the row ${quoted(key)} of ${space} has changed`).message;
    throw new StoreError('unavailable', this.#refusal);
  }

  /** Leaves the checksums to the check of all the rows, which comes with claiming the device. */
  async *scan(space: string): AsyncIterable<readonly Row[]> {
    for (let after: Buffer | undefined; ;) {
      const rows = await this.#read(NEXT_ROWS, space, after);
      if (rows.length > 0) yield rows.map(({ key, value }) => [fromBytes(key), fromBytes(value)]);
      if (rows.length < ROWS_PER_BATCH) return;
      after = rows.at(-1)?.key;
    }
  }

  async write(writes: readonly Write[]): Promise<void> {
    if (this.#refusal !== undefined) throw new StoreError('unavailable', this.#refusal);
    await this.#writes.run(async () => {
      const count = await this.database.transaction(async (query) => {
        await this.ownership.confirm(query);
        return writeRows(query, this.ownership.deviceId, writes);
      });
      this.ownership.acknowledge(count);
    });
  }

  /** PostgreSQL cannot set space aside, so this only makes sure that a write is possible now. */
  async reserve(): Promise<Reservation> {
    await this.ownership.confirm(this.database.read);
    return { release: () => undefined };
  }

  async release(): Promise<void> {
    this.#refusal = 'the device has been stopped';
    await this.#writes.idle();
    await this.ownership.release();
  }

  async #read(sql: string, space: string, key: Buffer | undefined): Promise<Columns[]> {
    await this.#writes.idle();
    return this.database.read<Columns>(sql, [this.ownership.deviceId, space, key]);
  }
}
