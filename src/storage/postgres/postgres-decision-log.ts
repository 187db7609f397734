import { setTimeout as sleep } from 'node:timers/promises';
import type { Claim, Decision, DecisionLog } from '../decision-log.js';
import { Database } from './database.js';
import type { PostgresLimits } from './limits.js';
import { Locks, RETRY_MS } from './locks.js';
import { fromBytes, toBytes } from './query.js';

const WRITE = `
  INSERT INTO lockstep.runs VALUES ($1, $2) ON CONFLICT (id) DO UPDATE SET record = excluded.record`;
/** The update changes nothing. It makes the statement wait for, and give, the first decision. */
const DECIDE = `
  INSERT INTO lockstep.decisions AS stored VALUES ($1, $2)
  ON CONFLICT (run) DO UPDATE SET decision = stored.decision RETURNING decision`;

/** The coordinator's log in a database, where any host can finish what another began. */
export class PostgresDecisionLog implements DecisionLog {
  readonly #locks: Locks;

  private constructor(private readonly database: Database) {
    this.#locks = new Locks(database);
  }

  static async open(url: string, limits?: Partial<PostgresLimits>): Promise<PostgresDecisionLog> {
    return new PostgresDecisionLog(await Database.open(url, limits));
  }

  /** A lock that is lost with its connection is taken again, or a live run would look dead. */
  async claim(run: string): Promise<Claim | undefined> {
    let isReleased = false;
    const take = () => this.#locks.tryLock(`run ${run}`, () => void regain());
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

  async write(run: string, record: string): Promise<void> {
    await this.database.transaction((query) => query(WRITE, [toBytes(run), toBytes(record)]));
  }

  async read(run: string): Promise<string | undefined> {
    const sql = 'SELECT record FROM lockstep.runs WHERE id = $1';
    const [row] = await this.database.read<{ record: Buffer }>(sql, [toBytes(run)]);
    return row && fromBytes(row.record);
  }

  async unfinished(): Promise<string[]> {
    const rows = await this.database.read<{ id: Buffer }>('SELECT id FROM lockstep.runs');
    return rows.map(({ id }) => fromBytes(id));
  }

  async finish(run: string): Promise<void> {
    const sql = 'DELETE FROM lockstep.runs WHERE id = $1';
    await this.database.transaction((query) => query(sql, [toBytes(run)]));
  }

  async decide(run: string, proposed: Decision): Promise<Decision> {
    const [row] = await this.database.transaction((query) =>
      query<{ decision: Decision }>(DECIDE, [toBytes(run), proposed]),
    );
    if (!row) throw this.database.failure('the decision could not be read back', true);
    return row.decision;
  }

  async close(): Promise<void> {
    await this.#locks.close();
    await this.database.close();
  }
}
