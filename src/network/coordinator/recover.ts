import type { Decision, DecisionLog } from '../../storage/index.js';
import { InputError, messageOf, quoted } from '../../base/index.js';
import { tellerOf, withLog, type CoordinatorOptions } from './coordinator-options.js';
import { timingOf, type PlanDevice, type Timing } from '../plan/plan.js';
import { noteStageResult } from './journal/journal.js';
import { CUT_SHORT, runOfKey, type RunEntry } from './journal/run-entry.js';
import { PROTOCOLS } from './protocols/choose-protocol.js';
import { statusOf, type Recovery, type RunResult } from './results.js';
import { decodeRun, passwordAmong, type DeviceRecord } from './recovery/run-record.js';
import { settle } from './recovery/settle.js';

export interface RecoverOptions
  extends CoordinatorOptions, Partial<Pick<Timing, 'retrySeconds' | 'timeoutSeconds'>> {
  /** Devices whose `password` was given to `apply` directly, and so is not known to the log. */
  readonly devices?: readonly Omit<PlanDevice, 'edits'>[];
  /** Only says what it would do: each run's `decision`, and each device's step as its `detail`. */
  readonly dryRun?: boolean;
}

/** 'alive' if another process has the run, and undefined if it has ended meanwhile. */
async function withDeadRun<T>(log: DecisionLog, key: string, use: (record: string) => Promise<T>) {
  const claim = await log.claim(key);
  if (!claim) return 'alive';
  try {
    const record = await log.read(key);
    return record === undefined ? undefined : await use(record);
  } finally {
    // A claim that cannot be released goes when the log is closed.
    await claim.release().catch(() => undefined);
  }
}

function stillOpen({ name, protocol, verdict }: DeviceRecord, detail: string) {
  return { name, protocol, ...(verdict ?? { outcome: 'unknown' as const, pending: true, detail }) };
}

async function foresee(log: DecisionLog, key: string, record: string): Promise<RunResult> {
  const stored = await log.decision(key);
  const decision: Decision = stored ?? 'abort';
  const devices = decodeRun(record).map((device) =>
    stillOpen(device, `would ${PROTOCOLS[device.protocol].recovery[decision]}`),
  );
  const reason = stored
    ? `its decision is ${stored}`
    : 'it has no decision, so it would be aborted';
  return { run: runOfKey(key), status: 'in-doubt', decision, reason, devices };
}

async function finish(log: DecisionLog, key: string, record: string, options: RecoverOptions) {
  let entry: RunEntry | undefined;
  // A run that has no decision yet cannot have committed anywhere.
  const result = await settle(decodeRun(record), () => 'abort', {
    ...{ log, key, timing: timingOf(options), tell: tellerOf(options) },
    passwordOf: (device) => passwordAmong(options.devices ?? [], device),
    onSettled: async (settled) => void (entry = await noteStageResult(log, key, settled)),
  });
  const isWhole = !entry || entry.status === result.status;
  if (isWhole) return result;
  if (entry?.status === 'aborted') {
    const reason = 'a stage was refused, and those before it have been taken back';
    return {
      run: result.run,
      status: 'aborted',
      reason,
      devices: entry.devices,
    } satisfies RunResult;
  }
  const rest = entry?.status === 'partial' ? CUT_SHORT : 'apply the plan again to tidy up';
  return { ...result, reason: `this is one stage of the run: ${rest}` };
}

async function recoverRun(log: DecisionLog, key: string, record: string, options: RecoverOptions) {
  try {
    return await (options.dryRun ? foresee(log, key, record) : finish(log, key, record, options));
  } catch (error) {
    const run = runOfKey(key);
    return { run, status: 'in-doubt', reason: messageOf(error), devices: [] } satisfies RunResult;
  }
}

/** Finishes every run in the log whose coordinator has died or given up. */
export function recover(options: RecoverOptions = {}): Promise<Recovery> {
  return withLog(options, async (log) => {
    const unfinished = await log.unfinished();
    const results = await Promise.all(
      unfinished.map((key) => withDeadRun(log, key, (it) => recoverRun(log, key, it, options))),
    );
    return {
      runs: results.filter((result) => typeof result === 'object'),
      alive: unfinished.filter((_, index) => results[index] === 'alive').map(runOfKey),
    };
  });
}

async function forget(log: DecisionLog, key: string, record: string): Promise<'forgotten'> {
  await log.decide(key, 'abort');
  try {
    const detail = 'the run was forgotten before it answered';
    const devices = decodeRun(record).map((it) => ({
      ...stillOpen(it, detail),
      pending: undefined,
    }));
    await noteStageResult(log, key, { status: statusOf(devices), reason: 'forgotten', devices });
  } catch {
    // A record that cannot be read is one more reason to forget the run.
  }
  await log.finish(key);
  return 'forgotten';
}

/** Drops a run whose devices will never be back. They are told nothing. */
export function forgetRun(run: string, options: CoordinatorOptions = {}): Promise<void> {
  return withLog(options, async (log) => {
    const key = (await log.unfinished()).find((it) => runOfKey(it) === run) ?? run;
    const result = await withDeadRun(log, key, (record) => forget(log, key, record));
    if (result === 'alive') throw new InputError(`run ${quoted(run)} is still alive; let it end`);
    if (!result) {
      throw new InputError(`${quoted(run)} is not an unfinished run; recover lists those`);
    }
  });
}
