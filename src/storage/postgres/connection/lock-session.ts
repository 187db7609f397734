import { createHash } from 'node:crypto';
import type pg from 'pg';
import { SerialQueue } from '../../../base/index.js';
import type { Database } from './database.js';

export const deviceLock = (device: string): string => `device ${device}`;
export const runLock = (run: string): string => `run ${run}`;

/** An advisory lock is named by 64 bits. */
export const lockId = (name: string): string =>
  createHash('sha256').update(`lockstep ${name}`).digest().readBigInt64BE().toString();

/** One connection and the advisory locks that live and die with it. */
export class LockSession {
  readonly #held = new Set<string>();
  readonly #heartbeat: NodeJS.Timeout;
  readonly #queries = new SerialQueue();
  #isOpen = true;

  private constructor(
    private readonly database: Database,
    private readonly client: pg.Client,
    private readonly onLost: () => void,
  ) {
    const beat = () => void this.#ask('SELECT true AS answer').catch(() => undefined);
    this.#heartbeat = setInterval(beat, database.limits.ownershipMs / 8).unref();
    client.on('error', () => this.#lose());
  }

  static async open(database: Database, onLost: () => void): Promise<LockSession> {
    return new LockSession(database, await database.session(), onLost);
  }

  async tryLock(name: string): Promise<boolean> {
    // PostgreSQL would grant a session the same lock twice.
    if (this.#held.has(name)) return false;
    this.#held.add(name);
    const isGranted = await this.#ask('SELECT pg_try_advisory_lock($1) AS answer', lockId(name));
    if (!isGranted) this.#held.delete(name);
    return isGranted;
  }

  async unlock(name: string): Promise<void> {
    if (!this.#held.delete(name)) return;
    // If this fails the session is over, which frees the lock as well.
    await this.#ask('SELECT pg_advisory_unlock($1) AS answer', lockId(name)).catch(() => undefined);
  }

  async close(): Promise<void> {
    this.#isOpen = false;
    clearInterval(this.#heartbeat);
    await this.client.end();
  }

  async #ask(sql: string, ...values: string[]): Promise<boolean> {
    try {
      const { rows } = await this.#queries.run(() =>
        this.client.query<{ answer: boolean }>(sql, values),
      );
      return rows[0]?.answer === true;
    } catch (cause) {
      this.#lose();
      throw this.database.failure(cause);
    }
  }

  #lose(): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    clearInterval(this.#heartbeat);
    // A polite goodbye would wait for a peer that may never answer.
    this.client.connection.stream.destroy();
    this.onLost();
  }
}
