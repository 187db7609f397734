export interface PostgresLimits {
  /** Connections for reads and writes. One more holds the locks. */
  readonly connections: number;
  readonly connectMs: number;
  /** How long a statement may go unanswered before its connection counts as lost. */
  readonly statementMs: number;
  /** How long a silent owner keeps its devices. One that is cut off gives them up in half of it. */
  readonly ownershipMs: number;
}

export const DEFAULT_POSTGRES_LIMITS: PostgresLimits = {
  connections: 8,
  connectMs: 10_000,
  statementMs: 60_000,
  ownershipMs: 30_000,
};
