import { SPACES } from '../../device/datastore/spaces.js';
import type { Backend } from '../../storage/backend.js';
import { isBackedUp } from './backed-up-spaces.js';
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
