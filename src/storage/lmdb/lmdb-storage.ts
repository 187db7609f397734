import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../base/index.js';
import { makePrivateFolder } from '../private-files.js';
import type { OwnedStore, Storage } from '../storage.js';
import { Environment } from './environment.js';
import { Journal } from './journal/journal.js';
import { storeFile } from './layout.js';
import { LmdbStore } from './lmdb-store.js';
import { checkHeaders } from './open-file.js';
import { tryLock } from './process-lock.js';

async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const attempt = await tryLock(join(folder, 'owner.mdb'));
  if ('unlock' in attempt) return attempt.unlock;
  throw new InputError(
    `the data folder ${folder} is in use by process ${attempt.holder}; stop that server, or choose another folder with --data`,
  );
}

/** The embedded store: every device of a data folder in one file, with one process as owner. */
export class LmdbStorage implements Storage {
  readonly #owned = new Set<string>();
  #reopening: Promise<void> | undefined;

  private constructor(
    private environment: Environment,
    private readonly openEnvironment: () => Promise<Environment>,
    private readonly unlock: () => Promise<void>,
  ) {}

  /** `devices` is how many different devices will be claimed. */
  static async open(folder: string, devices: number): Promise<LmdbStorage> {
    const file = storeFile(folder);
    if (existsSync(file)) checkHeaders(file);
    await makePrivateFolder(folder);
    const unlock = await lockFolder(folder);
    const openEnvironment = () => Environment.open(file, devices);
    try {
      return new LmdbStorage(await openEnvironment(), openEnvironment, unlock);
    } catch (error) {
      await unlock();
      throw error;
    }
  }

  async claim(device: string): Promise<OwnedStore | undefined> {
    const environment = await this.#usableEnvironment();
    if (this.#owned.has(device)) return undefined;
    this.#owned.add(device);
    try {
      const table = await environment.table(device);
      const journal = await Journal.open(environment, table);
      environment.ledger.removeAllOf(table);
      return new LmdbStore(environment, table, journal, () => this.#owned.delete(device));
    } catch (error) {
      this.#owned.delete(device);
      throw error;
    }
  }

  async recovering<T>(load: () => Promise<T>): Promise<T> {
    const environment = await this.#usableEnvironment();
    return environment.keepingUnusedPages(async () => {
      const loaded = await load();
      // Only now, so that a start that is refused leaves a store that the earlier release opens.
      await this.environment.upgrade();
      return loaded;
    });
  }

  async close(): Promise<void> {
    await this.environment.close();
    await this.unlock();
  }

  async #usableEnvironment(): Promise<Environment> {
    if (!this.environment.isUsable) {
      await (this.#reopening ??= this.#reopen().finally(() => (this.#reopening = undefined)));
    }
    return this.environment;
  }

  async #reopen(): Promise<void> {
    await this.environment.close();
    this.environment = await this.openEnvironment();
  }
}
