import type { Backend } from '../backend.js';
import type { PostgresLimits } from './limits.js';
import { PostgresSecrets } from './postgres-secrets.js';
import { readPostgresSnapshot } from './postgres-snapshot.js';
import { PostgresStorage } from './postgres-storage.js';
import { checkDeviceNames } from './tables/check-devices.js';
import { Tables } from './tables/set-up.js';
import { verifyDatabase } from './verify-database.js';

export async function postgresBackend(
  url: string,
  limits?: Partial<PostgresLimits>,
): Promise<Backend> {
  const tables = await Tables.open(url, limits);
  const { database } = tables;
  const secrets = new PostgresSecrets(tables);
  return {
    secrets,
    async openStorage() {
      await secrets.open();
      await checkDeviceNames(database);
      return new PostgresStorage(database);
    },
    readSnapshot: (device, take) => readPostgresSnapshot(tables, device, take),
    verify: () => verifyDatabase(tables),
    close: () => database.close(),
  };
}
