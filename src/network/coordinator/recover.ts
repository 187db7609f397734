import { formatAddress } from '../../base/text/address.js';
import type { DecisionLog } from '../../storage/decision-log.js';
import { InputError } from '../../base/text/input-error.js';
import { quoted } from '../../base/text/printable.js';
import { messageOf } from '../../base/util/message-of.js';
import { tellerOf, withLog, type CoordinatorOptions } from './coordinator-options.js';
import { addressesOf, timingOf, userOf, type PlanDevice, type Timing } from '../plan/plan.js';
import type { Recovery, RunResult } from './results.js';
import { decodeRun, type DeviceRecord } from './recovery/run-record.js';
import { settle } from './recovery/settle.js';

export interface RecoverOptions
  extends CoordinatorOptions, Partial<Pick<Timing, 'retrySeconds' | 'timeoutSeconds'>> {
  /** Devices whose `password` was given to `apply` directly, and so is not known to the log. */
  readonly devices?: readonly Omit<PlanDevice, 'edits'>[];
}

function passwordAmong({ devices = [] }: RecoverOptions, record: DeviceRecord): string | undefined {
  const logged = record.addresses.map(formatAddress);
  return devices.find(
    (device) =>
      userOf(device) === record.user &&
      addressesOf(device).some((address) => logged.includes(formatAddress(address))),
  )?.password;
}

/** 'alive' if another process has the run, and undefined if it has ended meanwhile. */
async function withDeadRun<T>(log: DecisionLog, run: string, use: (record: string) => Promise<T>) {
  const claim = await log.claim(run);
  if (!claim) return 'alive';
  try {
    const record = await log.read(run);
    return record === undefined ? undefined : await use(record);
  } finally {
    // A claim that cannot be released goes when the log is closed.
    await claim.release().catch(() => undefined);
  }
}

async function recoverRun(log: DecisionLog, run: string, record: string, options: RecoverOptions) {
  try {
    // A run that has no decision yet cannot have committed anywhere.
    return await settle(decodeRun(record), () => 'abort', {
      ...{ log, run, timing: timingOf(options), tell: tellerOf(options) },
      passwordOf: (device) => passwordAmong(options, device),
    });
  } catch (error) {
    return { run, status: 'in-doubt', reason: messageOf(error), devices: [] } satisfies RunResult;
  }
}

/** Finishes every run in the log whose coordinator has died or given up. */
export function recover(options: RecoverOptions = {}): Promise<Recovery> {
  return withLog(options, async (log) => {
    const unfinished = await log.unfinished();
    const results = await Promise.all(
      unfinished.map((run) => withDeadRun(log, run, (it) => recoverRun(log, run, it, options))),
    );
    return {
      runs: results.filter((result) => typeof result === 'object'),
      alive: unfinished.filter((_, index) => results[index] === 'alive'),
    };
  });
}

/** Drops a run whose devices will never be back. They are told nothing. */
export function forgetRun(run: string, options: CoordinatorOptions = {}): Promise<void> {
  return withLog(options, async (log) => {
    const result = await withDeadRun(log, run, async () => {
      await log.decide(run, 'abort');
      await log.finish(run);
      return 'forgotten';
    });
    if (result === 'alive') throw new InputError(`run ${quoted(run)} is still alive; let it end`);
    if (!result) {
      throw new InputError(`${quoted(run)} is not an unfinished run; recover lists those`);
    }
  });
}
