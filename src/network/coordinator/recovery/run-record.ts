import { StoreError } from '../../../storage/index.js';
import type { RunLabel } from '../../client/requests.js';
import { accessOf, type DeviceAccess } from '../../plan/connect-device.js';
import type { PlanDevice } from '../../plan/plan.js';
import type { ProtocolName, Verdict } from '../results.js';
import type { Probe } from './evidence.js';

const FORMAT = 1;

/** All that another process needs to finish a run on one device. It holds no credential. */
export interface DeviceRecord extends DeviceAccess {
  readonly name: string;
  readonly hostKey: string;
  readonly protocol: ProtocolName;
  /** The transaction's id, or the confirmed commit's token. */
  readonly id: string;
  readonly probes: readonly Probe[];
  readonly run?: RunLabel;
  /** Both sides of what changes, packed. An earlier version of Lockstep did not log them. */
  readonly changes?: string;
  /** The edits also write something that `changes` lacks, since the device does not show it. */
  readonly hasUnreadableParts?: boolean;
  /** By this time, in milliseconds since 1970, a commit that was not confirmed has been undone. */
  readonly timerEndsAt?: number;
  /** The device had the change already, so it agrees with either decision. */
  readonly changesNothing: boolean;
  /** Present once the device has acknowledged. */
  readonly verdict?: Verdict;
}

/** The password that a program has given for the device of a record. */
export function passwordAmong(devices: readonly PlanDevice[], record: DeviceRecord) {
  const isLogged = (address: DeviceAccess['addresses'][number]): boolean =>
    record.addresses.some(({ host, port }) => host === address.host && port === address.port);
  return devices.find((device) => {
    if (device.password === undefined) return false;
    const { user, addresses } = accessOf({ sshConfig: record.sshConfig ?? false }, device);
    return user === record.user && addresses.some(isLogged);
  })?.password;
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
