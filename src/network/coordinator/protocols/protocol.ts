import type { Client } from '../../client/client.js';
import type { WaitOptions } from '../../client/deadline.js';
import type { Datastore } from '../../client/requests.js';
import type { Decision } from '../../../storage/decision-log.js';
import type { Timing } from '../../plan/plan.js';
import type { ProtocolName, Verdict } from '../results.js';
import type { DeviceRecord } from '../recovery/run-record.js';

/** One way to take a device through the two phases. Its session holds `locks` throughout. */
export interface Protocol {
  readonly name: ProtocolName;
  readonly locks: readonly Datastore[];
  /** Where edits go, and where their result is read. */
  readonly target: Datastore;
  /** Whether preparing already makes the change live, on a timer. */
  readonly goesLive: boolean;
  isOffered(client: Client): boolean;
  /** Whether a prepared change outlasts any failure, so that the device alone knows its fate. */
  isDurable(client: Client): boolean;
  guarantee(client: Client): string;
  begin(client: Client, wait: WaitOptions): Promise<unknown>;
  /** The closest to `prepare` that makes nothing live and leaves nothing after the session. */
  check(client: Client, wait: WaitOptions): Promise<unknown>;
  prepare(client: Client, id: string, options: WaitOptions & Timing): Promise<unknown>;
  /** Drops edits that were not prepared. */
  discard(client: Client): Promise<unknown>;
  /** Carries out the decision in the session that prepared. */
  finish(client: Client, id: string, decision: Decision): Promise<unknown>;
  /** Does so from a new session, and finds out what came of it. Rejects if it must be tried again. */
  recover(open: () => Promise<Client>, device: DeviceRecord, decision: Decision): Promise<Verdict>;
}

export function offers(client: Client, ...capabilities: string[]): boolean {
  return capabilities.every((it) => client.capability(`urn:ietf:params:netconf:capability:${it}`));
}
