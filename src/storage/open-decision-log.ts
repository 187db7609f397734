import type { StoreLocation } from './backend.js';
import type { DecisionLog } from './decision-log.js';
import { logFolder } from './lmdb/layout.js';
import type { PostgresLimits } from './postgres/limits.js';

export async function openDecisionLog(
  where: StoreLocation,
  limits?: Partial<PostgresLimits>,
): Promise<DecisionLog> {
  if ('store' in where) {
    const { PostgresDecisionLog } = await import('./postgres/postgres-decision-log.js');
    return PostgresDecisionLog.open(where.store, limits);
  }
  const { LmdbDecisionLog } = await import('./lmdb/lmdb-decision-log.js');
  return LmdbDecisionLog.open(logFolder(where.data));
}
