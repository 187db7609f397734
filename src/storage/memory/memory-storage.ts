import { MemoryStore } from './memory-store.js';
import type { OwnedStore, Storage } from '../storage.js';

class OwnedMemoryStore extends MemoryStore implements OwnedStore {
  readonly lost = new Promise<string>(() => undefined);
  isOwned = false;

  release(): Promise<void> {
    this.isOwned = false;
    return Promise.resolve();
  }
}

export class MemoryStorage implements Storage {
  readonly #stores = new Map<string, OwnedMemoryStore>();

  claim(device: string): Promise<OwnedStore | undefined> {
    const store = this.#stores.get(device) ?? new OwnedMemoryStore();
    if (store.isOwned) return Promise.resolve(undefined);
    store.isOwned = true;
    this.#stores.set(device, store);
    return Promise.resolve(store);
  }

  recovering<T>(load: () => Promise<T>): Promise<T> {
    return load();
  }

  close(): Promise<void> {
    this.#stores.clear();
    return Promise.resolve();
  }
}
