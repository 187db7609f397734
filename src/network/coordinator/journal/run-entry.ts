import type { Timing } from '../../plan/plan.js';
import type { DeviceResult, Outcome, RunResult, RunStatus } from '../results.js';

/**
 * Besides the endings of a run: `running` while its process is alive, and `partial` for a run of
 * several stages that was cut short between two of them.
 */
export type RunState = Exclude<RunStatus, 'checked'> | 'running' | 'partial';

/** `build` comes before the `main` stage and `tidy` after it; `back` reverses a `build`. */
export type StageRole = 'build' | 'main' | 'tidy' | 'back';

export interface RunSummary {
  readonly run: string;
  /** In ISO 8601. Unknown for a run that an earlier version of Lockstep left unfinished. */
  readonly startedAt?: string | undefined;
  /** Who ran it, as `USER@HOST`. */
  readonly operator?: string | undefined;
  readonly comment?: string | undefined;
  /** The run that this one reverses. */
  readonly undoes?: string | undefined;
  readonly status: RunState;
  readonly reason?: string | undefined;
  readonly warnings?: readonly string[] | undefined;
  readonly devices: readonly DeviceResult[];
}

export interface StageEntry {
  /** What the decision log knows the stage by. */
  readonly key: string;
  readonly label: string;
  readonly role: StageRole;
  /** The size of its changes in the journal. */
  readonly bytes: number;
  readonly outcomes?: readonly (readonly [device: string, outcome: Outcome])[];
}

export interface RunEntry extends RunSummary {
  /** Counts the runs of one log, so that a clock that is set back does not reorder them. */
  readonly number: number;
  readonly timing?: Timing;
  readonly stages: readonly StageEntry[];
}

/** The first stage has the run's own id, and each later one a number after it. */
export const stageKey = (run: string, index: number) => (index === 0 ? run : `${run}.${index + 1}`);

export const runOfKey = (key: string): string => key.replace(/\.\d+$/, '');

export const CUT_SHORT = 'it was cut short between its stages; apply the plan again, or undo it';

const ONLY_EARLY = 'it has an early stage of the run, but not the change itself';

function countApplied(stages: readonly StageEntry[], role: StageRole, device?: string): number {
  return stages
    .flatMap((stage) => (stage.role === role ? (stage.outcomes ?? []) : []))
    .filter(([name, outcome]) => outcome === 'applied' && name === (device ?? name)).length;
}

function stateAfter(
  stages: readonly StageEntry[],
  role: StageRole,
  { status }: RunResult,
): RunState {
  if (status === 'in-doubt' || status === 'split') return status;
  if (role === 'tidy' || (role === 'main' && status === 'committed')) return 'committed';
  return countApplied(stages, 'build') === countApplied(stages, 'back') ? 'aborted' : 'partial';
}

/** A device that got a stage before the main one has the change only once the main one is in place. */
export function withEarlyStages(
  device: DeviceResult,
  stages: readonly StageEntry[],
  status: RunState | RunStatus,
): DeviceResult {
  const { name, outcome } = device;
  const built = countApplied(stages, 'build', name);
  if (built === 0 || outcome === 'unknown') return device;
  const main = new Map(stages.find(({ role }) => role === 'main')?.outcomes);
  const hasChange =
    status === 'committed' ||
    (main.has(name) ? main.get(name) === 'applied' : countApplied(stages, 'main') > 0);
  const isLeftOver =
    !hasChange && status !== 'aborted' && built > countApplied(stages, 'back', name);
  const details = device.detail?.split('; ').filter((it) => it !== ONLY_EARLY) ?? [];
  return {
    ...device,
    outcome: hasChange ? 'applied' : 'not-applied',
    unchanged: undefined,
    detail: [...details, ...(isLeftOver ? [ONLY_EARLY] : [])].join('; ') || undefined,
  };
}

/** The entry as it must read if nothing more is ever written to it. */
export function withStageResult(entry: RunEntry, key: string, result: RunResult): RunEntry {
  const stage = entry.stages.find((it) => it.key === key);
  if (!stage) return entry;
  const outcomes = result.devices.map(({ name, outcome }) => [name, outcome] as const);
  const stages = entry.stages.map((it) => (it === stage ? { ...it, outcomes } : it));
  const status = stateAfter(stages, stage.role, result);
  const isOnlyTidying = stage.role === 'tidy' && result.status === 'aborted';
  const settled = new Map(isOnlyTidying ? [] : result.devices.map((it) => [it.name, it]));
  const devices = entry.devices.map((device): DeviceResult => {
    const now = settled.get(device.name);
    if (now) return { ...now, warnings: now.warnings ?? device.warnings };
    const isUnchanged = status === 'committed' && device.outcome === 'not-applied';
    return isUnchanged ? { ...device, outcome: 'applied', unchanged: true } : device;
  });
  return {
    ...entry,
    status,
    reason: status === 'partial' ? CUT_SHORT : result.reason,
    stages,
    devices: devices.map((device) => withEarlyStages(device, stages, status)),
  };
}
