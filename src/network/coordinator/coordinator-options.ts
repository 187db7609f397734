import {
  DEFAULT_DATA_FOLDER,
  openDecisionLog,
  type DecisionLog,
  type PostgresLimits,
} from '../../storage/index.js';
import { messageOf } from '../../base/index.js';
import type { RunEvent } from './results.js';

export interface CoordinatorOptions {
  /** The data folder, which holds the log under `coordinator/`. `.lockstep` by default. */
  readonly data?: string;
  /** A PostgreSQL URL, for a log that any host can recover from. */
  readonly store?: string;
  readonly postgresLimits?: Partial<PostgresLimits>;
  /** A log that the caller has opened and will close, in place of `data` and `store`. */
  readonly log?: DecisionLog;
  readonly onEvent?: (event: RunEvent) => void;
}

export async function withLog<T>(
  { log, store, postgresLimits, data = DEFAULT_DATA_FOLDER }: CoordinatorOptions,
  use: (log: DecisionLog) => Promise<T>,
): Promise<T> {
  if (log) return use(log);
  const opened = await openDecisionLog(store === undefined ? { data } : { store }, postgresLimits);
  try {
    return await use(opened);
  } finally {
    // All is flushed by now, and the outcome must reach the caller.
    await opened.close().catch(() => undefined);
  }
}

/** Where the devices' schemas are cached. A caller that keeps its log elsewhere gets no folder. */
export function dataFolderOf({ data, store, log }: CoordinatorOptions): string | undefined {
  return data ?? ((store ?? log) ? undefined : DEFAULT_DATA_FOLDER);
}

/** A listener's fault must not stop a run between its phases. */
export function tellerOf({ onEvent }: CoordinatorOptions): (event: RunEvent) => void {
  return (event) => {
    try {
      onEvent?.(event);
    } catch (error) {
      process.emitWarning(`onEvent threw: ${messageOf(error)}`);
    }
  };
}
