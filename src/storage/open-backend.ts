import type { Backend, StoreLocation } from './backend.js';
import { FolderSecrets } from './secrets/folder-secrets.js';
import type { PostgresLimits } from './postgres/limits.js';

function embedded(folder: string): Backend {
  return {
    secrets: new FolderSecrets(folder),
    async openStorage(devices) {
      const { LmdbStorage } = await import('./lmdb/lmdb-storage.js');
      return LmdbStorage.open(folder, devices);
    },
    async readSnapshot(device, take) {
      const { readLmdbSnapshot } = await import('./lmdb/lmdb-snapshot.js');
      await readLmdbSnapshot(folder, device, take);
    },
    async verify() {
      const { verifyFolder } = await import('./lmdb/verify-folder.js');
      return verifyFolder(folder);
    },
    close: () => Promise.resolve(),
  };
}

export async function openBackend(
  place: StoreLocation,
  limits?: Partial<PostgresLimits>,
): Promise<Backend> {
  if (!('store' in place)) return embedded(place.data);
  const { postgresBackend } = await import('./postgres/postgres-backend.js');
  return postgresBackend(place.store, limits);
}
