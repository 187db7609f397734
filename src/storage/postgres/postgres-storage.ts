import type { OwnedStore, Storage } from '../storage.js';
import type { Database } from './connection/database.js';
import { Locks } from './connection/locks.js';
import { Ownership } from './ownership.js';
import { PostgresStore } from './postgres-store.js';

/** Devices in a database that several servers share. Each device has one owner at a time. */
export class PostgresStorage implements Storage {
  readonly #locks: Locks;

  constructor(private readonly database: Database) {
    this.#locks = new Locks(database);
  }

  async claim(device: string): Promise<OwnedStore | undefined> {
    const ownership = await Ownership.take(this.database, this.#locks, device);
    return ownership && new PostgresStore(this.database, ownership);
  }

  recovering<T>(load: () => Promise<T>): Promise<T> {
    return load();
  }

  close(): Promise<void> {
    return this.#locks.close();
  }
}
