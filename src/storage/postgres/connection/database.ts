import type pg from 'pg';
import { errorCode, InputError, messageOf } from '../../../base/index.js';
import { DamageError } from '../../format/damage.js';
import { StoreError } from '../../store.js';
import { DEFAULT_POSTGRES_LIMITS, type PostgresLimits } from '../limits.js';
import { Connector } from './connector.js';
import { endpointsOf } from './endpoints.js';
import { queryOn, type Query } from './query.js';

const DISK_FULL = '53100';
/** A table or a column is missing, or PostgreSQL itself has found a bad page. */
const DAMAGE_CODES = new Set<unknown>(['42P01', '42703', 'XX001', 'XX002']);

/** The setting is pinned in every transaction, since a reload of the server's files can change it. */
const BEGIN = `
  BEGIN ISOLATION LEVEL READ COMMITTED;
  SELECT set_config('synchronous_commit', CASE now WHEN 'off' THEN 'on' ELSE now END, true)
  FROM current_setting('synchronous_commit') AS now`;
const BEGIN_READING = 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY';

/** The connections to one PostgreSQL database. A failure is a `StoreError` or an `InputError`. */
export class Database {
  readonly address: string;
  readonly limits: PostgresLimits;
  readonly #connector: Connector;

  constructor(url: string, limits: Partial<PostgresLimits> = {}) {
    const endpoints = endpointsOf(url);
    this.address = endpoints.address;
    this.limits = { ...DEFAULT_POSTGRES_LIMITS, ...limits };
    this.#connector = new Connector(endpoints, this.limits);
  }

  /** One statement that changes nothing. */
  readonly read: Query = <R extends pg.QueryResultRow>(sql: string, values?: unknown[]) =>
    this.#withConnection((query) => query<R>(sql, values));

  /** Commits what `change` does. Only a failure of the COMMIT itself leaves the outcome open. */
  transaction<T>(change: (query: Query) => Promise<T>): Promise<T> {
    return this.#withConnection(async (query) => {
      await query(BEGIN);
      const result = await change(query);
      await query('COMMIT').catch((cause: unknown) => {
        throw this.failure(cause, true);
      });
      return result;
    });
  }

  /** Every statement of `use` sees the database as of one moment. */
  snapshot<T>(use: (query: Query) => Promise<T>): Promise<T> {
    return this.#withConnection(async (query) => {
      await query(BEGIN_READING);
      const result = await use(query);
      await query('ROLLBACK');
      return result;
    });
  }

  /** A connection of its own, which the database ends if it stays silent. */
  session(): Promise<pg.Client> {
    return this.#connector.dedicated().catch((cause: unknown) => {
      throw this.failure(cause);
    });
  }

  failure(cause: unknown, isUncertain = false): StoreError {
    const certain = errorCode(cause) === DISK_FULL ? 'full' : 'unavailable';
    const message = `PostgreSQL at ${this.address}: ${messageOf(cause) || String(errorCode(cause))}`;
    return new StoreError(isUncertain ? 'uncertain' : certain, message, { cause });
  }

  damage(details: string): DamageError {
    return new DamageError(
      `the store in PostgreSQL at ${this.address} is damaged; restore the database, or restore a backup into another one (${details})`,
    );
  }

  close(): Promise<void> {
    return this.#connector.close();
  }

  async #withConnection<T>(use: (query: Query) => Promise<T>): Promise<T> {
    let client: pg.PoolClient | undefined;
    try {
      client = await this.#connector.pooled();
      const result = await use(queryOn(client));
      client.release();
      return result;
    } catch (cause) {
      client?.release(true);
      if (cause instanceof StoreError || cause instanceof InputError) throw cause;
      if (!DAMAGE_CODES.has(errorCode(cause))) throw this.failure(cause);
      const damage = this.damage(messageOf(cause));
      throw new StoreError('unavailable', damage.message, { cause: damage });
    }
  }
}
