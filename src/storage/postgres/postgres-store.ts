import type { OwnedStore } from '../storage.js';
import { ROWS_PER_BATCH, StoreError, type Reservation, type Row, type Write } from '../store.js';
import type { Database } from './database.js';
import type { Ownership } from './ownership.js';
import { fromBytes, toBytes } from './query.js';
import { writeRows } from './write-rows.js';

const IN_SPACE = 'FROM lockstep.rows WHERE device = $1 AND space = $2';
const ONE_ROW = `SELECT value ${IN_SPACE} AND key_hash = sha256($3)`;
const NEXT_ROWS = `
  SELECT key, value ${IN_SPACE} AND key_hash > coalesce(sha256($3), '')
  ORDER BY key_hash LIMIT ${ROWS_PER_BATCH}`;

interface Columns {
  readonly key: Buffer;
  readonly value: Buffer;
}

/** One device's rows in PostgreSQL. */
export class PostgresStore implements OwnedStore {
  readonly durable = true;
  readonly lost: Promise<string>;
  #lastWrite: Promise<unknown> = Promise.resolve();
  #isReleased = false;

  constructor(
    private readonly database: Database,
    private readonly ownership: Ownership,
  ) {
    this.lost = ownership.lost;
  }

  async get(space: string, key: string): Promise<string | undefined> {
    const [row] = await this.#read(ONE_ROW, space, toBytes(key));
    return row && fromBytes(row.value);
  }

  async *scan(space: string): AsyncIterable<readonly Row[]> {
    for (let after: Buffer | undefined; ;) {
      const rows = await this.#read(NEXT_ROWS, space, after);
      if (rows.length > 0) yield rows.map(({ key, value }) => [fromBytes(key), fromBytes(value)]);
      if (rows.length < ROWS_PER_BATCH) return;
      after = rows.at(-1)?.key;
    }
  }

  async write(writes: readonly Write[]): Promise<void> {
    if (this.#isReleased) throw new StoreError('unavailable', 'the device has been stopped');
    const written = this.#lastWrite.then(() =>
      this.database.transaction(async (query) => {
        await this.ownership.confirm(query);
        await writeRows(query, this.ownership.deviceId, writes);
      }),
    );
    this.#lastWrite = written.catch(() => undefined);
    await written;
  }

  /** PostgreSQL cannot set space aside, so this only makes sure that a write is possible now. */
  async reserve(): Promise<Reservation> {
    await this.ownership.confirm(this.database.read);
    return { release: () => undefined };
  }

  async release(): Promise<void> {
    this.#isReleased = true;
    await this.#lastWrite;
    await this.ownership.release();
  }

  async #read(sql: string, space: string, key: Buffer | undefined): Promise<Columns[]> {
    await this.#lastWrite;
    return this.database.read<Columns>(sql, [this.ownership.deviceId, space, key]);
  }
}
