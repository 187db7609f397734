import { ownerSpaceOf, SPACES } from '../../device/hosting.js';
import type { StoredRow } from '../../storage/index.js';

/** The configuration and its history, which a restore replaces. */
export const REPLACED_SPACES: readonly string[] = [
  'running',
  'startup',
  SPACES.facts,
  SPACES.commits,
  SPACES.undo,
  SPACES.pieces,
];

/**
 * A restore only adds to the outcomes, so that no id is used twice. A prepared transaction is not
 * backed up: by the time of a restore it has been decided, and must not come back.
 */
export function isBackedUp({ space, key }: StoredRow): boolean {
  if (space === SPACES.pieces) return ownerSpaceOf(key) !== SPACES.prepared;
  return space === SPACES.outcomes || REPLACED_SPACES.includes(space);
}
