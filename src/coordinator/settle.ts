// The second phase, for a run's own coordinator and for `recover` alike.
import { setTimeout } from 'node:timers/promises';
import type { Client } from '../client/client.js';
import { ConnectionError, RpcError } from '../client/errors.js';
import type { Decision, DecisionLog } from '../storage/decision-log.js';
import { InputError } from '../text/input-error.js';
import { messageOf } from '../work/message-of.js';
import { secretsOf } from './credentials.js';
import { dial } from './dial.js';
import type { Timing } from './plan.js';
import { PROTOCOLS } from './protocols/choose-protocol.js';
import { outcomeOf, statusOf, type RunEvent, type RunResult, type Verdict } from './results.js';
import { encodeRun, type DeviceRecord } from './run-record.js';

const LONGEST_PAUSE_MS = 1000;
const DECISION_ATTEMPTS = 3;

export interface Settlement {
  readonly log: DecisionLog;
  readonly run: string;
  readonly timing: Timing;
  readonly tell: (event: RunEvent) => void;
  /** A password that is not behind the device's credential reference. */
  readonly passwordOf: (device: DeviceRecord) => string | undefined;
  /** The session that prepared the device, if this process has it. */
  readonly sessionOf?: (device: DeviceRecord) => Client | undefined;
}

/**
 * Trying again is safe: whichever attempt got through, the stored decision is what comes back. Each
 * proposes anew, since a timer may have run low while the log was not answering.
 */
async function storedDecision(
  { log, run }: Settlement,
  propose: () => Decision,
): Promise<Decision> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await log.decide(run, propose());
    } catch (error) {
      if (attempt === DECISION_ATTEMPTS) throw error;
      await setTimeout(100 * attempt);
    }
  }
}

async function inNewSession(device: DeviceRecord, decision: Decision, how: Settlement) {
  const sessions: Client[] = [];
  const open = async (): Promise<Client> => {
    const password = how.passwordOf(device);
    const secrets = password === undefined ? secretsOf(device.credential) : { password };
    const { addresses, user, hostKey } = device;
    const client = await dial(addresses, { ...secrets, user, hostKey }, how.timing);
    sessions.push(client);
    return client;
  };
  try {
    return await PROTOCOLS[device.protocol].recover(open, device, decision);
  } catch (error) {
    if (error instanceof ConnectionError) sessions[0]?.destroy();
    throw error;
  } finally {
    await sessions[0]?.close();
  }
}

function needsAPerson(error: unknown): boolean {
  if (error instanceof ConnectionError) return ['login', 'host-key'].includes(error.reason);
  return error instanceof InputError;
}

async function keepTrying(device: DeviceRecord, decision: Decision, how: Settlement) {
  const deadline = performance.now() + how.timing.retrySeconds * 1000;
  let told: string | undefined;
  for (let pause = 20; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    try {
      return await inNewSession(device, decision, how);
    } catch (error) {
      const detail = messageOf(error);
      if (needsAPerson(error) || performance.now() + pause > deadline) {
        return { outcome: 'unknown', pending: true, detail } satisfies Verdict;
      }
      if (detail !== told) how.tell({ type: 'retrying', device: device.name, detail });
      told = detail;
      await setTimeout(pause);
    }
  }
}

async function deliver(
  device: DeviceRecord,
  decision: Decision,
  how: Settlement,
): Promise<Verdict> {
  const session = how.sessionOf?.(device);
  if (!session) return keepTrying(device, decision, how);
  try {
    await PROTOCOLS[device.protocol].finish(session, device.id, decision);
    return { outcome: outcomeOf(decision) };
  } catch (error) {
    // A new session finds out what the matter is, once this one has let go of its locks.
    session.destroy();
    const verdict: Verdict = await keepTrying(device, decision, how);
    const { outcome, detail = '' } = verdict;
    const isNews = error instanceof RpcError && !detail.includes(error.message);
    if (!isNews || outcome === outcomeOf(decision)) return verdict;
    return { ...verdict, detail: `it refused the ${decision}: ${error.message}; ${detail}` };
  }
}

/** A record that stays behind does no harm: `recover` repeats the decision. */
async function updateLog({ log, run }: Settlement, devices: readonly DeviceRecord[]) {
  const isOver = devices.every(({ verdict }) => verdict);
  await (isOver ? log.finish(run) : log.write(run, encodeRun(devices))).catch(() => undefined);
}

/** Proposes a decision, and brings the stored one to every device that has not acknowledged it. */
export async function settle(
  devices: readonly DeviceRecord[],
  propose: () => Decision,
  how: Settlement,
): Promise<RunResult> {
  const { run, tell } = how;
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
  await updateLog(
    how,
    settled.map((it) => (it.verdict.pending ? { ...it, verdict: undefined } : it)),
  );
  const results = settled.map(({ name, protocol, verdict }) => ({ name, protocol, ...verdict }));
  return { run, status: statusOf(results), decision, devices: results };
}
