import { setTimeout as sleep } from 'node:timers/promises';
import type { Claim, Decision, DecisionLog } from '../decision-log.js';
import type { Database } from './connection/database.js';
import type { PostgresLimits } from './limits.js';
import { runLock } from './connection/lock-session.js';
import { Locks, RETRY_MS } from './connection/locks.js';
import { fromBytes, toBytes, type Query } from './connection/query.js';
import { DECISIONS, KEPT, LOG_TABLES, RUNS } from './tables/checked-table.js';
import { Tables } from './tables/set-up.js';

/** The coordinator's log in a database, where any host can finish what another began. */
export class PostgresDecisionLog implements DecisionLog {
  readonly #locks: Locks;

  private constructor(private readonly database: Database) {
    this.#locks = new Locks(database);
  }

  static async open(url: string, limits?: Partial<PostgresLimits>): Promise<PostgresDecisionLog> {
    const tables = await Tables.open(url, limits);
    const { database } = tables;
    try {
      await tables.setUp();
      for (const table of LOG_TABLES) await table.check(database);
      return new PostgresDecisionLog(database);
    } catch (error) {
      await database.close();
      throw error;
    }
  }

  /** A lock that is lost with its connection is taken again, or a live run would look dead. */
  async claim(run: string): Promise<Claim | undefined> {
    let isReleased = false;
    const take = () => this.#locks.tryLock(runLock(run), () => void regain());
    const regain = async (): Promise<void> => {
      for (lock = undefined; !lock && !isReleased && !this.#locks.isClosed;) {
        lock = await take().catch(() => undefined);
        if (!lock) await sleep(RETRY_MS, undefined, { ref: false });
      }
      if (isReleased) await lock?.release();
    };
    let lock = await take();
    if (!lock) return undefined;
    return {
      async release() {
        isReleased = true;
        await lock?.release();
      },
    };
  }

  write(run: string, record: string): Promise<void> {
    return this.database.transaction((query) => RUNS.put(query, [toBytes(run)], toBytes(record)));
  }

  async read(run: string): Promise<string | undefined> {
    const [row] = await RUNS.select<{ record: Buffer }>(this.database, [toBytes(run)]);
    return row && fromBytes(row.record);
  }

  async unfinished(): Promise<string[]> {
    const rows = await RUNS.select<{ id: Buffer }>(this.database, []);
    return rows.map(({ id }) => fromBytes(id));
  }

  finish(run: string): Promise<void> {
    return this.database.transaction((query) => RUNS.put(query, [toBytes(run)], undefined));
  }

  decide(run: string, proposed: Decision): Promise<Decision> {
    return this.database.transaction(async (query) => {
      await DECISIONS.lock(query);
      const stored = await this.decision(run, query);
      if (stored === undefined) await DECISIONS.put(query, [toBytes(run)], proposed);
      return stored ?? proposed;
    });
  }

  async decision(run: string, query?: Query): Promise<Decision | undefined> {
    const key = [toBytes(run)];
    return (await DECISIONS.select<{ decision: Decision }>(this.database, key, query))[0]?.decision;
  }

  keep(shelf: string, key: string, text: string | undefined): Promise<void> {
    const value = text === undefined ? undefined : toBytes(text);
    return this.database.transaction((query) => KEPT.put(query, [shelf, key].map(toBytes), value));
  }

  async kept(shelf: string, key: string): Promise<string | undefined> {
    const [row] = await KEPT.select<{ value: Buffer }>(this.database, [shelf, key].map(toBytes));
    return row && fromBytes(row.value);
  }

  async allKept(shelf: string): Promise<[key: string, text: string][]> {
    const rows = await KEPT.select<{ key: Buffer; value: Buffer }>(this.database, [toBytes(shelf)]);
    return rows.map(({ key, value }) => [fromBytes(key), fromBytes(value)]);
  }

  async close(): Promise<void> {
    await this.#locks.close();
    await this.database.close();
  }
}
