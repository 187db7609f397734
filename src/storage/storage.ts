import type { Store } from './store.js';

/** A device's store, for as long as this process is its one owner. */
export interface OwnedStore extends Store {
  /** Resolves, with the reason, when the device has to be claimed and loaded again. */
  readonly lost: Promise<string>;
  /** Waits for the writes under way. The next owner has to make its reservations again. */
  release(): Promise<void>;
}

/** The stores of all the devices of a server. */
export interface Storage {
  /** The device's store, or undefined while the device has another owner. */
  claim(device: string): Promise<OwnedStore | undefined>;
  /** Runs `load`, keeping what was reserved earlier for the reservations that it makes again. */
  recovering<T>(load: () => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

export interface StoredRow {
  readonly space: string;
  readonly key: string;
  readonly value: string;
}

/** Takes one batch of the rows of a snapshot. */
export type SnapshotReader = (rows: readonly StoredRow[]) => Promise<void>;
