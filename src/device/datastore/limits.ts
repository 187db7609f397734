export interface DatastoreLimits {
  /** How long a write or a `lock` waits for prepared transactions, in all, before it is refused. */
  readonly writeWaitMs: number;
  readonly maxOpenTransactions: number;
  /** The nodes of all partial locks together. */
  readonly maxLockedNodes: number;
  /** How long the outcome of a named transaction is remembered. */
  readonly outcomeRetentionMs: number;
  /** How many commits the history keeps. */
  readonly historyDepth: number;
}

const DAY_MS = 24 * 60 * 60 * 1000;

export const DEFAULT_DATASTORE_LIMITS: DatastoreLimits = {
  writeWaitMs: 2000,
  maxOpenTransactions: 256,
  maxLockedNodes: 10_000,
  outcomeRetentionMs: 30 * DAY_MS,
  historyDepth: 100,
};
