import type { Finding } from './format/damage.js';
import type { Secrets } from './secrets/secrets.js';
import type { SnapshotReader, Storage } from './storage.js';

/** A data folder, or the URL of a PostgreSQL database. */
export type StoreLocation = { readonly data: string } | { readonly store: string };

/** All that is kept in one place. Only `openStorage` needs the place to itself. */
export interface Backend {
  readonly secrets: Secrets;
  /** `devices` is how many different devices will be claimed. */
  openStorage(devices: number): Promise<Storage>;
  /** Reads every row of a device as of one moment, even while it runs. */
  readSnapshot(device: string, take: SnapshotReader): Promise<void>;
  /** Checks all that is stored against its checksums, even while it is in use. Writes nothing. */
  verify(): Promise<Finding[]>;
  close(): Promise<void>;
}
