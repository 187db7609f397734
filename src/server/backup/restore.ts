import { SPACES } from '../../device/hosting.js';
import type { Storage, Store, StoredRow, Write } from '../../storage/index.js';
import { InputError, quoted } from '../../base/index.js';
import { REPLACED_SPACES } from './backed-up-spaces.js';

export async function keysIn(store: Store, space: string): Promise<string[]> {
  const keys: string[] = [];
  for await (const rows of store.scan(space)) for (const [key] of rows) keys.push(key);
  return keys;
}

async function writesFor(store: Store, rows: readonly StoredRow[]): Promise<Write[]> {
  const writes: Write[] = [];
  for (const space of REPLACED_SPACES) {
    for (const key of await keysIn(store, space)) writes.push({ space, key, value: undefined });
  }
  const known = new Set(await keysIn(store, SPACES.outcomes));
  const isTaken = ({ space, key }: StoredRow): boolean =>
    space === SPACES.outcomes ? !known.has(key) : REPLACED_SPACES.includes(space);
  return writes.concat(rows.filter(isTaken));
}

/** Puts the rows of a backup into a stopped device, in one write. */
export async function restore(
  storage: Storage,
  device: string,
  rows: readonly StoredRow[],
): Promise<void> {
  const store = await storage.claim(device);
  if (!store)
    throw new InputError(
      `${quoted(device)} is being served; stop its server and any standby first`,
    );
  try {
    const [prepared] = await keysIn(store, SPACES.prepared);
    if (prepared !== undefined) {
      throw new InputError(
        `cannot restore while transaction ${quoted(prepared)} is prepared; start the server, and commit or abort it (lockstep transactions)`,
      );
    }
    // Other devices of the folder may have prepared transactions, whose space must stay theirs.
    await storage.recovering(async () => store.write(await writesFor(store, rows)));
  } finally {
    await store.release();
  }
}
