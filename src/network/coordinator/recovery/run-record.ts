import type { Address } from '../../../base/text/address.js';
import { StoreError } from '../../../storage/store.js';
import type { Probe } from './evidence.js';
import type { CredentialReference } from '../../plan/plan.js';
import type { ProtocolName, Verdict } from '../results.js';

const FORMAT = 1;

/** All that another process needs to finish a run on one device. It holds no credential. */
export interface DeviceRecord {
  readonly name: string;
  readonly addresses: readonly Address[];
  readonly user: string;
  readonly hostKey: string;
  readonly credential: CredentialReference;
  readonly protocol: ProtocolName;
  /** The transaction's id, or the confirmed commit's token. */
  readonly id: string;
  readonly probes: readonly Probe[];
  /** The device had the change already, so it agrees with either decision. */
  readonly changesNothing: boolean;
  /** Present once the device has acknowledged. */
  readonly verdict?: Verdict;
}

export function encodeRun(devices: readonly DeviceRecord[]): string {
  return JSON.stringify({ format: FORMAT, devices });
}

export function decodeRun(text: string): readonly DeviceRecord[] {
  const { format, devices } = JSON.parse(text) as { format: unknown; devices: DeviceRecord[] };
  if (format === FORMAT) return devices;
  throw new StoreError(
    'unavailable',
    'another version of Lockstep began this run; recover with it',
  );
}
