import type { StoreLocation } from '../storage/backend.js';
import { FolderSecrets } from '../storage/secrets/folder-secrets.js';
import { MemorySecrets } from '../storage/secrets/memory-secrets.js';
import { MemoryStorage } from '../storage/memory/memory-storage.js';
import { openBackend } from '../storage/open-backend.js';
import type { Secrets } from '../storage/secrets/secrets.js';
import type { Storage } from '../storage/storage.js';
import type { Log } from '../base/util/log.js';
import { prepareDataFolder } from './data-folder.js';
import type { Settings } from './settings.js';

/** Where a server keeps things. */
export interface ServerStorage {
  readonly storage: Storage;
  /** The users and the host key. */
  readonly secrets: Secrets;
  /** The data folder's files, which are `secrets` too unless the store is PostgreSQL. */
  readonly local: Secrets;
  readonly folder: string | undefined;
  close(): Promise<void>;
}

function placeOf({ memory, store, data }: Settings): StoreLocation | undefined {
  if (memory) return undefined;
  if (store !== undefined) return { store };
  return data === undefined ? undefined : { data };
}

export async function openServerStorage(
  settings: Settings,
  devices: number,
  log: Log,
): Promise<ServerStorage> {
  const folder = settings.data;
  const local = folder === undefined ? new MemorySecrets() : new FolderSecrets(folder);
  const place = placeOf(settings);
  if (!place) {
    const storage = new MemoryStorage();
    return { storage, secrets: local, local, folder, close: () => storage.close() };
  }
  if ('data' in place) await prepareDataFolder(place.data, log);
  const backend = await openBackend(place, settings.limits?.postgres);
  try {
    const storage = await backend.openStorage(devices);
    const close = () => storage.close().finally(() => backend.close());
    return { storage, secrets: backend.secrets, local, folder, close };
  } catch (error) {
    await backend.close();
    throw error;
  }
}
