import type { Database } from './database.js';
import { LockSession } from './lock-session.js';

/** The pause between attempts to get a lost lock back. */
export const RETRY_MS = 250;

export interface HeldLock {
  release(): Promise<void>;
}

/** Advisory locks by name, all on one connection, which is made again when it has been lost. */
export class Locks {
  #session: Promise<LockSession> | undefined;
  readonly #watchers = new Set<() => void>();
  #isClosed = false;

  constructor(private readonly database: Database) {}

  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** `onLost` is called if the lock ends with its connection. */
  async tryLock(name: string, onLost: () => void): Promise<HeldLock | undefined> {
    const session = await this.#connected();
    if (!(await session.tryLock(name))) return undefined;
    let isReleased = false;
    const watcher = () => onLost();
    this.#watchers.add(watcher);
    return {
      release: async () => {
        if (isReleased) return;
        isReleased = true;
        this.#watchers.delete(watcher);
        await session.unlock(name);
      },
    };
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const session = await this.#session?.catch(() => undefined);
    await session?.close();
  }

  #connected(): Promise<LockSession> {
    if (this.#isClosed) throw this.database.failure('the connection is closed');
    this.#session ??= LockSession.open(this.database, () => this.#lost()).catch(
      (error: unknown) => {
        this.#session = undefined;
        throw error;
      },
    );
    return this.#session;
  }

  #lost(): void {
    this.#session = undefined;
    const watchers = [...this.#watchers];
    this.#watchers.clear();
    for (const watcher of watchers) watcher();
  }
}
