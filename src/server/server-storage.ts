import {
  FolderSecrets,
  MemorySecrets,
  MemoryStorage,
  openBackend,
  type Secrets,
  type Storage,
  type StoreLocation,
} from '../storage/index.js';
import type { Log } from '../base/index.js';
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
