import { setTimeout } from 'node:timers/promises';
import type { Client } from '../../client/client.js';
import { ConnectionError, RpcError } from '../../client/errors.js';
import type { Decision } from '../../../storage/decision-log.js';
import { InputError } from '../../../base/text/input-error.js';
import { messageOf } from '../../../base/util/message-of.js';
import { secretsOf } from '../../plan/credentials.js';
import { dial } from '../run/dial.js';
import type { Timing } from '../../plan/plan.js';
import { PROTOCOLS } from '../protocols/choose-protocol.js';
import { outcomeOf, type RunEvent, type Verdict } from '../results.js';
import type { DeviceRecord } from './run-record.js';

const LONGEST_PAUSE_MS = 1000;

export interface Delivery {
  readonly timing: Timing;
  readonly tell: (event: RunEvent) => void;
  /** A password that is not behind the device's credential reference. */
  readonly passwordOf: (device: DeviceRecord) => string | undefined;
  /** The session that prepared the device, if this process has it. */
  readonly sessionOf?: (device: DeviceRecord) => Client | undefined;
}

async function inNewSession(device: DeviceRecord, decision: Decision, how: Delivery) {
  const sessions: Client[] = [];
  const open = async (): Promise<Client> => {
    const secrets = secretsOf(device.credential, how.passwordOf(device));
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

async function keepTrying(device: DeviceRecord, decision: Decision, how: Delivery) {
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

/** Brings the decision to one device, in new sessions if need be. It never rejects. */
export async function deliver(
  device: DeviceRecord,
  decision: Decision,
  how: Delivery,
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
