import type { DecisionLog } from '../../../storage/index.js';
import { dataFolderOf, tellerOf, type CoordinatorOptions } from '../coordinator-options.js';
import { RunJournal, type RunNotes } from '../journal/run-journal.js';
import { recover } from '../recover.js';
import type { Plan } from '../../plan/plan.js';
import type { RunResult } from '../results.js';
import { carryOut } from './carry-out.js';
import type { Job } from './job.js';
import { Party } from './party.js';
import { rehearse } from './rehearse.js';

/** An old run's lost device must not hold up every new run for long. */
const RECOVERY_RETRY_SECONDS = 2;

export interface RunOptions extends CoordinatorOptions, RunNotes {
  /** Prepares everywhere, gives each device's diff, and aborts. Nothing is logged. */
  readonly dryRun?: boolean;
  /** Is shown a dry run first, while nothing is locked or reserved. False ends the run. */
  readonly confirm?: (dryRun: RunResult) => boolean | Promise<boolean>;
  /** Before the decision, aborts everywhere. After it, has no effect. */
  readonly signal?: AbortSignal;
}

function partyFor({ plan }: Job, options: RunOptions): Party {
  return new Party(plan, {
    signal: options.signal,
    tell: tellerOf(options),
    data: dataFolderOf(options),
  });
}

export function dryRunJob(job: Job, options: RunOptions): Promise<RunResult> {
  return rehearse(partyFor(job, options), job, false);
}

/** Finishes the runs that were cut short, since they may hold the devices. */
export async function recoverFirst(log: DecisionLog, plan: Partial<Plan>, options: RunOptions) {
  const { devices, timeoutSeconds } = plan;
  const retrySeconds = Math.min(plan.retrySeconds ?? Infinity, RECOVERY_RETRY_SECONDS);
  const { runs } = await recover({ log, devices, timeoutSeconds, retrySeconds });
  for (const result of runs) tellerOf(options)({ type: 'recovered', result });
  return runs;
}

export async function runJob(job: Job, log: DecisionLog, options: RunOptions): Promise<RunResult> {
  const { confirm } = options;
  const journal = new RunJournal(log, job, options);
  const preview = confirm && (await rehearse(partyFor(job, options), job, true));
  if (preview && preview.status !== 'checked') return preview;
  if (preview && !(await confirm(preview))) {
    return { ...preview, status: 'aborted', reason: 'not confirmed' };
  }
  try {
    return await journal.end(await carryOut(partyFor(job, options), job, journal, preview));
  } finally {
    await journal.release();
  }
}
