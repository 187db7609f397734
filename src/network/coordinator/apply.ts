import { formatDiagnostic, InputError, type Diagnostic } from '../../base/text/input-error.js';
import { printable } from '../../base/text/printable.js';
import { carryOut } from './run/carry-out.js';
import { tellerOf, withLog, type CoordinatorOptions } from './coordinator-options.js';
import { parseEdit, type Edit } from '../plan/edit.js';
import type { EditsOf } from './run/gather.js';
import { Party } from './run/party.js';
import { nameOf, planFaults, type Plan } from '../plan/plan.js';
import { withDefaults } from '../plan/defaults.js';
import { readPlan } from '../plan/read-plan.js';
import { recover } from './recover.js';
import { rehearse } from './run/rehearse.js';
import type { RunResult } from './results.js';

/** An old run's lost device must not hold up every new run for long. */
const RECOVERY_RETRY_SECONDS = 2;

export interface ApplyOptions extends CoordinatorOptions {
  /** Prepares everywhere, gives each device's diff, and aborts. The log is not touched. */
  readonly dryRun?: boolean;
  /** Is shown a dry run first, while nothing is locked or reserved. False ends the run. */
  readonly confirm?: (dryRun: RunResult) => boolean | Promise<boolean>;
  /** Before the decision, aborts everywhere. After it, has no effect. */
  readonly signal?: AbortSignal;
}

export interface ApplyResult extends RunResult {
  /** The earlier runs that were unfinished, and what became of them. */
  readonly recovered: readonly RunResult[];
}

function warn(diagnostic: Diagnostic): void {
  process.emitWarning(printable(formatDiagnostic(diagnostic)));
}

/** Finds every mistake that can be found without a device. */
function checkedEdits(plan: Plan): EditsOf {
  const faults = planFaults(plan);
  if (faults.length > 0) throw new InputError(faults.map(({ message }) => ({ message })));
  const parsed = new Map<string, Edit>();
  const editsOf: EditsOf = (device) =>
    (device.edits ?? []).map((text, index) => {
      if (typeof text !== 'string') throw new InputError('only plain XML edits can be applied');
      const edit = parsed.get(text) ?? parseEdit(text, `edit ${index + 1} of ${nameOf(device)}`);
      parsed.set(text, edit);
      return edit;
    });
  plan.devices.forEach(editsOf);
  return editsOf;
}

/**
 * Makes a change on all of a plan's devices or on none, after finishing any run left unfinished.
 * It rejects only for a bad plan or a log that cannot be opened; see `status` for the rest.
 *
 * @example
 * const { status, devices } = await apply('plan.yaml');
 */
export async function apply(
  source: Plan | string,
  options: ApplyOptions = {},
): Promise<ApplyResult> {
  const plan = typeof source === 'string' ? await readPlan(source, { warn }) : withDefaults(source);
  const editsOf = checkedEdits(plan);
  const { signal, confirm } = options;
  const tell = tellerOf(options);
  const newParty = (): Party => new Party(plan, { signal, tell });
  if (options.dryRun) return { ...(await rehearse(newParty(), editsOf)), recovered: [] };
  return withLog(options, async (log) => {
    const { devices, timeoutSeconds } = plan;
    const retrySeconds = Math.min(plan.retrySeconds ?? Infinity, RECOVERY_RETRY_SECONDS);
    const { runs: recovered } = await recover({ log, devices, timeoutSeconds, retrySeconds });
    for (const result of recovered) tell({ type: 'recovered', result });
    const preview = confirm && (await rehearse(newParty(), editsOf));
    if (preview && preview.status !== 'checked') return { ...preview, recovered };
    if (preview && !(await confirm(preview))) {
      return { ...preview, status: 'aborted', reason: 'not confirmed', recovered };
    }
    return { ...(await carryOut(newParty(), editsOf, log, preview)), recovered };
  });
}
