import type { RpcErrorDetails } from '../client/errors.js';
import type { Decision } from '../../storage/index.js';

export type ProtocolName =
  'named' | 'two-phase' | 'confirmed-commit' | 'session-confirmed' | 'plain-commit' | 'plain-write';

export type Outcome = 'applied' | 'not-applied' | 'unknown';

export interface Verdict {
  readonly outcome: Outcome;
  /** What went wrong on this device, or how the outcome was found out. */
  readonly detail?: string;
  /** The device has yet to acknowledge the decision. `recover` will try it again. */
  readonly pending?: boolean;
  /** The device's own warnings, and what else its operator should know. */
  readonly warnings?: readonly string[];
}

export interface DeviceResult extends Verdict {
  readonly name: string;
  /** Absent if the device was not reached, or has none. */
  readonly protocol?: ProtocolName;
  /** The device's refusal. */
  readonly errors?: readonly RpcErrorDetails[];
  /** It had the change already, and nothing was committed on it. */
  readonly unchanged?: boolean;
  /** In an undo: the paths of the nodes that a later change has touched. */
  readonly conflicts?: readonly string[];
  /** In a dry run: indented XML, each line after `+`, `-`, `~` (reordered) or a space. */
  readonly diff?: readonly string[];
}

/**
 * - `committed`: on every device. `aborted`: on none.
 * - `checked`: a dry run that every device accepted.
 * - `in-doubt`: `recover` has work left.
 * - `split`: all is over, and the devices do not agree or cannot be shown to.
 */
export type RunStatus = 'committed' | 'aborted' | 'checked' | 'in-doubt' | 'split';

export interface RunResult {
  /** The run's id. A dry run has none, nor has a run that finds nothing to change. */
  readonly run?: string;
  /** The run that this one reverses. */
  readonly undoes?: string;
  readonly status: RunStatus;
  readonly decision?: Decision;
  /** Why the run did not commit, when no single device is the cause. */
  readonly reason?: string;
  /** Those that are about no single device. */
  readonly warnings?: readonly string[];
  readonly devices: readonly DeviceResult[];
}

export interface Recovery {
  readonly runs: readonly RunResult[];
  /** Unfinished runs that were left alone, because a live process is working on them. */
  readonly alive: readonly string[];
}

export interface DevicePromise {
  readonly name: string;
  readonly protocol: ProtocolName;
  readonly guarantee: string;
}

export type RunEvent =
  | { readonly type: 'recovered'; readonly result: RunResult }
  | { readonly type: 'protocols'; readonly devices: readonly DevicePromise[] }
  | { readonly type: 'locked' | 'staged' | 'prepared'; readonly device: string }
  | { readonly type: 'stage'; readonly label: string }
  | { readonly type: 'logged'; readonly run: string }
  | { readonly type: 'decided'; readonly run: string; readonly decision: Decision }
  | { readonly type: 'retrying'; readonly device: string; readonly detail: string }
  | { readonly type: 'settled'; readonly device: string; readonly outcome: Outcome };

export function outcomeOf(decision: Decision): Outcome {
  return decision === 'commit' ? 'applied' : 'not-applied';
}

export function statusOf(verdicts: readonly Verdict[]): RunStatus {
  if (verdicts.some(({ pending }) => pending)) return 'in-doubt';
  if (verdicts.every(({ outcome }) => outcome === 'applied')) return 'committed';
  return verdicts.every(({ outcome }) => outcome === 'not-applied') ? 'aborted' : 'split';
}
