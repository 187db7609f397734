export interface DatastoreLimits {
  /** How long a writer waits for a prepared transaction to end before it gets `in-use`. */
  readonly writeWaitMs: number;
  readonly maxOpenTransactions: number;
  /** How long the outcome of a named transaction is remembered. */
  readonly outcomeRetentionMs: number;
  /** How many commits the history keeps. */
  readonly historyDepth: number;
}

const DAY_MS = 24 * 60 * 60 * 1000;

export const DEFAULT_DATASTORE_LIMITS: DatastoreLimits = {
  writeWaitMs: 2000,
  maxOpenTransactions: 256,
  outcomeRetentionMs: 30 * DAY_MS,
  historyDepth: 100,
};
