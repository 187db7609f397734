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

function stateAfter(entry: RunEntry, { role }: StageEntry, { status }: RunResult): RunState {
  if (status === 'in-doubt' || status === 'split') return status;
  if (role === 'tidy' || (role === 'main' && status === 'committed')) return 'committed';
  return status === 'aborted' && entry.stages.length === 1 ? 'aborted' : 'partial';
}

/** The entry as it must read if nothing more is ever written to it. */
export function withStageResult(entry: RunEntry, key: string, result: RunResult): RunEntry {
  const stage = entry.stages.find((it) => it.key === key);
  if (!stage) return entry;
  const outcomes = result.devices.map(({ name, outcome }) => [name, outcome] as const);
  const status = stateAfter(entry, stage, result);
  const isOnlyTidying = stage.role === 'tidy' && result.status === 'aborted';
  const settled = new Map(isOnlyTidying ? [] : result.devices.map((it) => [it.name, it]));
  return {
    ...entry,
    status,
    reason: status === 'partial' ? CUT_SHORT : result.reason,
    stages: entry.stages.map((it) => (it === stage ? { ...it, outcomes } : it)),
    devices: entry.devices.map(({ name, warnings, ...rest }) => {
      const now = settled.get(name);
      if (now) return { ...now, warnings: now.warnings ?? warnings };
      const isUnchanged = status === 'committed' && rest.outcome === 'not-applied';
      return {
        name,
        warnings,
        ...rest,
        ...(isUnchanged && { outcome: 'applied', unchanged: true }),
      };
    }),
  };
}
