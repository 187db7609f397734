import { InputError } from '../../base/index.js';
import type { DecisionLog } from '../../storage/index.js';
import type { ApplyResult } from './apply.js';
import { withLog } from './coordinator-options.js';
import { findRun } from './journal/journal.js';
import type { RecoverOptions } from './recover.js';
import { dryRunJob, recoverFirst, runJob, type RunOptions } from './run/run-job.js';
import { undoJob } from './undo/undo-job.js';

export interface UndoOptions extends RunOptions, Pick<RecoverOptions, 'devices'> {}

async function jobFor(log: DecisionLog, id: string, { devices = [] }: UndoOptions) {
  const entry = await findRun(log, id);
  const { run, status } = entry;
  if (status === 'running') throw new InputError(`run ${run} is still alive; let it end`);
  if (status === 'in-doubt')
    throw new InputError(`run ${run} is in doubt; run lockstep recover first`);
  if (status === 'aborted')
    throw new InputError(`run ${run} was aborted, so there is nothing to undo`);
  return undoJob(log, entry, devices);
}

/**
 * Reverses one run on all its devices or on none, as a new run. If a later change has touched the
 * same nodes, it is aborted, and each device's `conflicts` names them. `run` may be the start of an id.
 *
 * @example
 * const { run } = await apply('plan.yaml');
 * await undo(run);
 */
export function undo(run: string, options: UndoOptions = {}): Promise<ApplyResult> {
  return withLog(options, async (log) => {
    const recovered = options.dryRun ? [] : await recoverFirst(log, options, options);
    const job = await jobFor(log, run, options);
    return {
      ...(await (options.dryRun ? dryRunJob(job, options) : runJob(job, log, options))),
      recovered,
    };
  });
}
