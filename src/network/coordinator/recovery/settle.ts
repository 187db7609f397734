// The second phase, for a run's own coordinator and for `recover` alike.
import { setTimeout } from 'node:timers/promises';
import type { Decision, DecisionLog } from '../../../storage/index.js';
import { messageOf } from '../../../base/index.js';
import { runOfKey } from '../journal/run-entry.js';
import { deliver, type Delivery } from './deliver.js';
import { statusOf, type RunResult } from '../results.js';
import { encodeRun, type DeviceRecord } from './run-record.js';

const DECISION_ATTEMPTS = 3;

export interface Settlement extends Delivery {
  readonly log: DecisionLog;
  /** What the log knows this stage of the run by. */
  readonly key: string;
  /** Notes the result in the journal, before the record goes. */
  readonly onSettled: (result: RunResult) => Promise<void>;
}

/**
 * Trying again is safe: whichever attempt got through, the stored decision is what comes back. Each
 * proposes anew, since a timer may have run low while the log was not answering.
 */
async function storedDecision(
  { log, key }: Settlement,
  propose: () => Decision,
): Promise<Decision> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await log.decide(key, propose());
    } catch (error) {
      if (attempt === DECISION_ATTEMPTS) throw error;
      await setTimeout(100 * attempt);
    }
  }
}

/** A record that stays behind does no harm: `recover` repeats the decision. */
async function updateLog(how: Settlement, devices: readonly DeviceRecord[], result: RunResult) {
  const { log, key } = how;
  const isNoted = await how.onSettled(result).then(
    () => true,
    () => false,
  );
  const isOver = isNoted && devices.every(({ verdict }) => verdict);
  await (isOver ? log.finish(key) : log.write(key, encodeRun(devices))).catch(() => undefined);
}

/** Proposes a decision, and brings the stored one to every device that has not acknowledged it. */
export async function settle(
  devices: readonly DeviceRecord[],
  propose: () => Decision,
  how: Settlement,
): Promise<RunResult> {
  const { tell } = how;
  const run = runOfKey(how.key);
  let decision: Decision;
  try {
    decision = await storedDecision(how, propose);
  } catch (error) {
    const reason = `the decision could not be read back, so nothing was sent: ${messageOf(error)}`;
    const unknown = { outcome: 'unknown', pending: true } as const;
    const results = devices.map(({ name, protocol }) => ({ name, protocol, ...unknown }));
    return { run, status: 'in-doubt', reason, devices: results };
  }
  tell({ type: 'decided', run, decision });
  const settled = await Promise.all(
    devices.map(async (device) => {
      const verdict = device.verdict ?? (await deliver(device, decision, how));
      tell({ type: 'settled', device: device.name, outcome: verdict.outcome });
      return { ...device, verdict };
    }),
  );
  const results = settled.map(({ name, protocol, verdict }) => ({ name, protocol, ...verdict }));
  const result = { run, status: statusOf(results), decision, devices: results };
  const records = settled.map((it) => (it.verdict.pending ? { ...it, verdict: undefined } : it));
  await updateLog(how, records, result);
  return result;
}
