import { SPACES } from '../../device/hosting.js';
import type { Backend, Store } from '../../storage/index.js';
import { isBackedUp, REPLACED_SPACES } from './backed-up-spaces.js';
import { writeBackupFile } from './backup-file.js';

/** Saves a device as of one moment, running or not. Gives the prepared ids that it left out. */
export async function backUp(backend: Backend, device: string, file: string): Promise<string[]> {
  const prepared: string[] = [];
  await writeBackupFile(file, device, (take) =>
    backend.readSnapshot(device, (rows) => {
      for (const { space, key } of rows) if (space === SPACES.prepared) prepared.push(key);
      return take(rows.filter(isBackedUp));
    }),
  );
  return prepared;
}

/** Saves a device that this process owns and is not serving. */
export function backUpStore(store: Store, device: string, file: string): Promise<void> {
  return writeBackupFile(file, device, async (take) => {
    for (const space of [...REPLACED_SPACES, SPACES.outcomes]) {
      for await (const rows of store.scan(space)) {
        await take(rows.map(([key, value]) => ({ space, key, value })).filter(isBackedUp));
      }
    }
  });
}
