import type { Backend } from '../backend.js';
import { Database } from './database.js';
import type { PostgresLimits } from './limits.js';
import { PostgresSecrets } from './postgres-secrets.js';
import { readPostgresSnapshot } from './postgres-snapshot.js';
import { PostgresStorage } from './postgres-storage.js';

export async function postgresBackend(
  url: string,
  limits?: Partial<PostgresLimits>,
): Promise<Backend> {
  const database = await Database.open(url, limits);
  return {
    secrets: new PostgresSecrets(database),
    openStorage: () => Promise.resolve(new PostgresStorage(database)),
    readSnapshot: (device, take) => readPostgresSnapshot(database, device, take),
    close: () => database.close(),
  };
}
