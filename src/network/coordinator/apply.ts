import { planFrom } from '../plan/read-plan.js';
import type { Plan } from '../plan/plan.js';
import { withLog } from './coordinator-options.js';
import type { RunResult } from './results.js';
import { planJob } from './run/plan-job.js';
import { dryRunJob, recoverFirst, runJob, type RunOptions } from './run/run-job.js';

export type ApplyOptions = RunOptions;

export interface ApplyResult extends RunResult {
  /** The earlier runs that were unfinished, and what became of them. */
  readonly recovered: readonly RunResult[];
}

/**
 * Makes a change on all of a plan's devices or on none, after finishing any run left unfinished.
 * It rejects only for a bad plan or a log that cannot be opened; see `status` for the rest.
 *
 * @example
 * const { run, status, devices } = await apply('plan.yaml', { comment: 'Add the blue VRF' });
 */
export async function apply(
  source: Plan | string,
  options: ApplyOptions = {},
): Promise<ApplyResult> {
  const job = planJob(await planFrom(source));
  if (options.dryRun) return { ...(await dryRunJob(job, options)), recovered: [] };
  return withLog(options, async (log) => {
    const recovered = await recoverFirst(log, job.plan, options);
    return { ...(await runJob(job, log, options)), recovered };
  });
}
