import type { Client } from '../../client/client.js';
import type { WaitOptions } from '../../client/deadline.js';
import type { Datastore, RunLabel } from '../../client/requests.js';
import type { Decision } from '../../../storage/index.js';
import type { ProtocolName, Verdict } from '../results.js';
import type { DeviceRecord } from '../recovery/run-record.js';

export interface Preparation extends WaitOptions {
  /** The transaction's id, or the confirmed commit's token. */
  readonly id: string;
  readonly run: RunLabel;
  readonly confirmTimeoutSeconds: number;
  /** The XML of the edits. Only a protocol that has not staged them needs it. */
  readonly edits: readonly string[];
}

/** A decision on its way to one device. */
export interface Errand {
  readonly device: DeviceRecord;
  readonly decision: Decision;
  readonly warn: (warning: string) => void;
  /** The device has just turned the decision down in the session that prepared. */
  readonly wasRefused?: boolean;
}

/** One way to take a device through the two phases. Its session holds the locks throughout. */
export interface Protocol {
  readonly name: ProtocolName;
  /** Where edits go, and where their result is read. */
  readonly target: Datastore;
  /** False if the device has nowhere to hold an edit before it is live. */
  readonly stagesEdits: boolean;
  /** Whether preparing already makes the change live, and whether the device can then undo it. */
  readonly goesLive: false | 'on-a-timer' | 'for-good';
  /** Whether the way to abort is to end the session, and to check from a new one. */
  readonly abortsByClosing?: boolean;
  /** What `recover` does for each decision, in words that follow "would". */
  readonly recovery: Readonly<Record<Decision, string>>;
  isOffered(client: Client): boolean;
  /** Whether a prepared change outlasts any failure, so that the device alone knows its fate. */
  isDurable(client: Client): boolean;
  guarantee(client: Client): string;
  begin(client: Client, wait: WaitOptions): Promise<unknown>;
  /** The closest to `prepare` that makes nothing live and leaves nothing after the session. */
  check(client: Client, edits: readonly string[], wait: WaitOptions): Promise<unknown>;
  prepare(client: Client, preparation: Preparation): Promise<unknown>;
  /** Drops edits that were not prepared. */
  discard(client: Client): Promise<unknown>;
  /** Carries out the decision in the session that prepared. */
  finish(client: Client, errand: Errand): Promise<unknown>;
  /** Does so from a new session, and finds out what came of it. Rejects if it must be tried again. */
  recover(open: () => Promise<Client>, errand: Errand): Promise<Verdict>;
}

export function offers(client: Client, ...capabilities: string[]): boolean {
  return capabilities.every((it) => client.capability(`urn:ietf:params:netconf:capability:${it}`));
}
