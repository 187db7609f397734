import pg from 'pg';
import { InputError } from '../../base/text/input-error.js';
import { errorCode } from '../../base/util/error-code.js';
import { messageOf } from '../../base/util/message-of.js';
import { StoreError } from '../store.js';
import { DEFAULT_POSTGRES_LIMITS, type PostgresLimits } from './limits.js';
import { queryOn, type Query } from './query.js';
import { setUpTables } from './tables.js';

const DISK_FULL = '53100';

/** Settings that an older server lacks are passed over. */
const SET_ALL = `
  SELECT set_config(name, wanted.value, false)
  FROM pg_settings JOIN json_each_text($1) AS wanted ON wanted.key = name`;
const NEVER_SKIP_THE_FLUSH = `
  SELECT set_config('synchronous_commit', 'on', false)
  WHERE current_setting('synchronous_commit') = 'off'`;

/** pg reports a broken connection to the query that meets it, and as an event too. */
const ignore = (): undefined => undefined;

/** After its goodbye pg waits for the database to hang up, which a silent one never does. */
function closeWithoutWaiting({ connection: { stream } }: pg.Client): void {
  stream.once('finish', () => stream.destroy());
}

/** The database's address without its password, for messages. */
function addressOf(url: string): string {
  try {
    if (!/^postgres(?:ql)?:\/\//.test(url)) throw new TypeError('another scheme');
    const { host, port, database = '' } = new pg.Client(url);
    return `${host}:${port}/${database}`;
  } catch (cause) {
    const message = errorCode(cause) === 'ENOENT' ? messageOf(cause) : 'it is not a PostgreSQL URL';
    throw new InputError(`cannot use the store: ${message}; give postgres://USER@HOST/DATABASE`);
  }
}

/** The connections to one PostgreSQL database. Every failure is a `StoreError`. */
export class Database {
  readonly address: string;
  readonly #config: pg.ClientConfig;
  readonly #pool: pg.Pool;
  readonly #configured = new WeakSet<pg.ClientBase>();

  private constructor(
    url: string,
    readonly limits: PostgresLimits,
  ) {
    this.address = addressOf(url);
    this.#config = {
      connectionString: url,
      fallback_application_name: 'lockstep',
      connectionTimeoutMillis: limits.connectMs,
      query_timeout: limits.statementMs,
    };
    this.#pool = new pg.Pool({ ...this.#config, max: limits.connections }).on('error', ignore);
    this.#pool.on('connect', (client) => closeWithoutWaiting(client.on('error', ignore)));
  }

  static async open(url: string, limits: Partial<PostgresLimits> = {}): Promise<Database> {
    const database = new Database(url, { ...DEFAULT_POSTGRES_LIMITS, ...limits });
    try {
      await database.transaction((query) => setUpTables(query, `the database ${database.address}`));
      return database;
    } catch (error) {
      await database.close();
      throw error;
    }
  }

  /** One statement that changes nothing. */
  readonly read: Query = async <R extends pg.QueryResultRow>(sql: string, values?: unknown[]) => {
    try {
      return (await this.#pool.query<R>(sql, values)).rows;
    } catch (cause) {
      throw this.failure(cause);
    }
  };

  /** Commits what `change` does. Only a failure of the COMMIT itself leaves the outcome open. */
  async transaction<T>(change: (query: Query) => Promise<T>): Promise<T> {
    const client = await this.#begin();
    let isCommitting = false;
    try {
      const result = await change(queryOn(client));
      isCommitting = true;
      await client.query('COMMIT');
      client.release();
      return result;
    } catch (cause) {
      client.release(true);
      if (cause instanceof StoreError || cause instanceof InputError) throw cause;
      throw this.failure(cause, isCommitting);
    }
  }

  /** A connection of its own, which the database ends if it stays silent. */
  async session(): Promise<pg.Client> {
    const { ownershipMs } = this.limits;
    const client = new pg.Client({ ...this.#config, query_timeout: ownershipMs / 4 });
    client.on('error', ignore);
    try {
      await client.connect();
      closeWithoutWaiting(client);
      const probeSeconds = Math.ceil(ownershipMs / 4000);
      const keepalives = { tcp_keepalives_idle: probeSeconds, tcp_keepalives_count: 3 };
      const settings = { ...keepalives, tcp_keepalives_interval: probeSeconds };
      await client.query(SET_ALL, [{ ...settings, idle_session_timeout: ownershipMs }]);
      return client;
    } catch (cause) {
      await client.end();
      throw this.failure(cause);
    }
  }

  failure(cause: unknown, isUncertain = false): StoreError {
    const certain = errorCode(cause) === DISK_FULL ? 'full' : 'unavailable';
    const message = `PostgreSQL at ${this.address}: ${messageOf(cause) || String(errorCode(cause))}`;
    return new StoreError(isUncertain ? 'uncertain' : certain, message, { cause });
  }

  async close(): Promise<void> {
    if (!this.#pool.ending) await this.#pool.end();
  }

  async #begin(): Promise<pg.PoolClient> {
    let client: pg.PoolClient | undefined;
    try {
      client = await this.#pool.connect();
      if (!this.#configured.has(client)) await this.#configure(client);
      await client.query('BEGIN ISOLATION LEVEL READ COMMITTED');
      return client;
    } catch (cause) {
      client?.release(true);
      throw this.failure(cause);
    }
  }

  async #configure(client: pg.ClientBase): Promise<void> {
    // A frozen owner's open transaction would otherwise hold up its successor for ever.
    await client.query(SET_ALL, [{ idle_in_transaction_session_timeout: this.limits.ownershipMs }]);
    await client.query(NEVER_SKIP_THE_FLUSH);
    this.#configured.add(client);
  }
}
