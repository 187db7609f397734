import { SPACES } from '../../device/datastore/spaces.js';

/** The configuration and its history, which a restore replaces. */
export const REPLACED_SPACES: readonly string[] = [
  'running',
  'startup',
  SPACES.facts,
  SPACES.commits,
  SPACES.undo,
];

/**
 * A restore only adds to the outcomes, so that no id is used twice. A prepared transaction is not
 * backed up: by the time of a restore it has been decided, and must not come back.
 */
export const BACKED_UP_SPACES: readonly string[] = [...REPLACED_SPACES, SPACES.outcomes];
