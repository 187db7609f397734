import { setTimeout } from 'node:timers/promises';
import type { Client } from '../../client/client.js';
import { ConnectionError, RpcError } from '../../client/errors.js';
import type { Decision } from '../../../storage/index.js';
import { InputError, messageOf } from '../../../base/index.js';
import { dial } from '../../plan/connect-device.js';
import type { Timing } from '../../plan/plan.js';
import { PROTOCOLS } from '../protocols/choose-protocol.js';
import { DraftInTheWay } from '../protocols/confirmed-commit.js';
import type { Errand } from '../protocols/protocol.js';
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

async function inNewSession(errand: Errand, how: Delivery) {
  const { device, warn } = errand;
  const sessions: Client[] = [];
  const open = async (): Promise<Client> => {
    const password = how.passwordOf(device);
    const client = await dial(device, { ...how.timing, password, onWarning: warn });
    sessions.push(client);
    return client;
  };
  try {
    return await PROTOCOLS[device.protocol].recover(open, errand);
  } catch (error) {
    if (error instanceof ConnectionError) sessions[0]?.destroy();
    throw error;
  } finally {
    await sessions[0]?.close();
  }
}

function needsAPerson(error: unknown): boolean {
  if (error instanceof ConnectionError) return ['login', 'host-key'].includes(error.reason);
  return error instanceof InputError || error instanceof DraftInTheWay;
}

async function keepTrying(errand: Errand, how: Delivery): Promise<Verdict> {
  const deadline = performance.now() + how.timing.retrySeconds * 1000;
  let told: string | undefined;
  for (let pause = 20; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    try {
      return await inNewSession(errand, how);
    } catch (error) {
      const detail = messageOf(error);
      if (needsAPerson(error) || performance.now() + pause > deadline) {
        return { outcome: 'unknown', pending: true, detail };
      }
      if (detail !== told) how.tell({ type: 'retrying', device: errand.device.name, detail });
      told = detail;
      await setTimeout(pause);
    }
  }
}

async function inFirstSession(session: Client, errand: Errand, how: Delivery): Promise<Verdict> {
  const { device, decision } = errand;
  const protocol = PROTOCOLS[device.protocol];
  if (decision === 'abort' && protocol.abortsByClosing) {
    await session.close();
    return keepTrying(errand, how);
  }
  try {
    await protocol.finish(session, errand);
    return { outcome: outcomeOf(decision) };
  } catch (error) {
    // A new session finds out what the matter is, once this one has let go of its locks.
    session.destroy();
    const wasRefused = error instanceof RpcError;
    const verdict = await keepTrying({ ...errand, wasRefused }, how);
    const { outcome, detail = '' } = verdict;
    const isNews = wasRefused && !detail.includes(error.message);
    if (!isNews || outcome === outcomeOf(decision)) return verdict;
    return { ...verdict, detail: `it refused the ${decision}: ${error.message}; ${detail}` };
  }
}

/** Brings the decision to one device, in new sessions if need be. It never rejects. */
export async function deliver(
  device: DeviceRecord,
  decision: Decision,
  how: Delivery,
): Promise<Verdict> {
  const warnings = new Set<string>();
  const errand = { device, decision, warn: (warning: string) => void warnings.add(warning) };
  const session = how.sessionOf?.(device);
  const verdict = await (session ? inFirstSession(session, errand, how) : keepTrying(errand, how));
  return warnings.size > 0 ? { ...verdict, warnings: [...warnings] } : verdict;
}
