import pg from 'pg';
import { errorCode, messageOf } from '../../../base/index.js';
import type { PostgresLimits } from '../limits.js';
import type { Endpoints } from './endpoints.js';

/** pg_hba.conf has no line for a connection of this kind. */
const NOT_AUTHORISED = '28000';

const UNTRUSTED_CERTIFICATE = /SELF_SIGNED_CERT|^UNABLE_TO_(?:VERIFY_LEAF|GET_ISSUER)/;

/** Settings that an older server lacks are passed over. */
const CONFIGURE = `
  SELECT current_setting('transaction_read_only') = 'off' AS "takesWrites", count(
    set_config(name, wanted.value, false)
  ) FROM pg_settings JOIN json_each_text($1) AS wanted ON wanted.key = name`;

/** pg reports a broken connection to the query that meets it, and as an event too. */
const ignore = (): undefined => undefined;

/** After its goodbye pg waits for the database to hang up, which a silent one never does. */
function closeWithoutWaiting({ connection: { stream } }: pg.Client): void {
  stream.once('finish', () => stream.destroy());
}

const isAboutTls = (error: unknown): boolean =>
  errorCode(error) === NOT_AUTHORISED || /SSL|TLS|certificate/.test(messageOf(error));

function withRemedy(error: unknown): unknown {
  if (!UNTRUSTED_CERTIFICATE.test(String(errorCode(error)))) return error;
  const remedy =
    'name its authority with sslrootcert=FILE, or skip the check with sslmode=no-verify';
  return Object.assign(error as Error, { message: `${messageOf(error)}; ${remedy}` });
}

/** A way to get a connection to one URL. */
interface Opener<C> {
  open(url: string): Promise<C>;
  discard(client: C): void;
  readonly settings: Record<string, number>;
}

/** Finds, among a URL's hosts, the one that takes writes, and pools the connections to it. */
export class Connector {
  readonly #pools = new Map<string, pg.Pool>();
  readonly #takesWrites = new WeakMap<pg.ClientBase, boolean>();
  /** The URL that worked last, which is tried first. */
  #favourite = '';
  #isClosed = false;

  constructor(
    private readonly endpoints: Endpoints,
    private readonly limits: PostgresLimits,
  ) {}

  pooled(): Promise<pg.PoolClient> {
    return this.#connect({
      open: (url) => this.#poolFor(url).connect(),
      discard: (client) => client.release(true),
      // A frozen owner's open transaction would otherwise hold up its successor for ever.
      settings: { idle_in_transaction_session_timeout: this.limits.ownershipMs },
    });
  }

  /** A connection of its own, which the database ends if it stays silent. */
  dedicated(): Promise<pg.Client> {
    const { ownershipMs } = this.limits;
    const probeSeconds = Math.ceil(ownershipMs / 4000);
    const discard = (client: pg.Client) => void client.end().catch(ignore);
    return this.#connect({
      open: async (url) => {
        const client = new pg.Client({ ...this.#configFor(url), query_timeout: ownershipMs / 4 });
        client.on('error', ignore);
        await client.connect().catch((error: unknown) => {
          discard(client);
          throw error;
        });
        closeWithoutWaiting(client);
        return client;
      },
      discard,
      settings: {
        tcp_keepalives_idle: probeSeconds,
        tcp_keepalives_interval: probeSeconds,
        tcp_keepalives_count: 3,
        idle_session_timeout: ownershipMs,
      },
    });
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    await Promise.all([...this.#pools.values()].map((pool) => pool.end()));
  }

  async #connect<C extends pg.ClientBase>(opener: Opener<C>): Promise<C> {
    const { hosts, needsPrimary } = this.endpoints;
    const rank = (urls: readonly string[]) => (urls.includes(this.#favourite) ? 0 : 1);
    const failures: unknown[] = [];
    let replica: readonly string[] | undefined;
    for (const urls of hosts.toSorted((a, b) => rank(a) - rank(b))) {
      try {
        const [client, url] = await this.#connectToHost(urls, opener);
        if (this.#takesWrites.get(client) || (hosts.length === 1 && !needsPrimary)) {
          this.#favourite = url;
          return client;
        }
        opener.discard(client);
        replica ??= urls;
        failures.push(new Error('the server takes no writes'));
      } catch (error) {
        failures.push(withRemedy(error));
      }
    }
    // A backup can be read from a replica.
    if (replica && !needsPrimary) return (await this.#connectToHost(replica, opener))[0];
    if (failures.length === 1) throw failures[0];
    throw new Error(failures.map((one) => messageOf(one) || String(errorCode(one))).join('; '));
  }

  async #connectToHost<C extends pg.ClientBase>(
    urls: readonly string[],
    opener: Opener<C>,
  ): Promise<[client: C, url: string]> {
    const first = urls.includes(this.#favourite) ? this.#favourite : (urls[0] ?? '');
    try {
      return [await this.#open(first, opener), first];
    } catch (error) {
      const second = urls.find((url) => url !== first);
      if (second === undefined || !isAboutTls(error)) throw error;
      const client = await this.#open(second, opener).catch((another: unknown) => {
        throw errorCode(another) === undefined ? error : another;
      });
      return [client, second];
    }
  }

  async #open<C extends pg.ClientBase>(url: string, opener: Opener<C>): Promise<C> {
    if (this.#isClosed) throw new Error('the connection is closed');
    const client = await opener.open(url);
    if (this.#takesWrites.has(client)) return client;
    try {
      const { rows } = await client.query<{ takesWrites: boolean }>(CONFIGURE, [opener.settings]);
      this.#takesWrites.set(client, rows[0]?.takesWrites === true);
      return client;
    } catch (error) {
      opener.discard(client);
      throw error;
    }
  }

  #configFor(url: string): pg.ClientConfig {
    return {
      connectionString: url,
      fallback_application_name: 'lockstep',
      connectionTimeoutMillis: this.limits.connectMs,
      query_timeout: this.limits.statementMs,
    };
  }

  #poolFor(url: string): pg.Pool {
    let pool = this.#pools.get(url);
    if (pool) return pool;
    pool = new pg.Pool({ ...this.#configFor(url), max: this.limits.connections });
    pool.on('error', ignore);
    pool.on('connect', (client) => closeWithoutWaiting(client.on('error', ignore)));
    this.#pools.set(url, pool);
    return pool;
  }
}
