// What it takes to run a device: the part that a fleet shares, and its own.
import type { Branch } from '../../data/index.js';
import type { HeapGuard } from '../../device/hosting.js';
import type { Character, UrlFolder } from '../../protocols/netconf/index.js';
import type { Plugin } from '../../device/plugin/api.js';
import type { Storage } from '../../storage/index.js';
import type { SharedLimits, TlsCredentials } from '../../protocols/transport/index.js';
import type { Log } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { Access } from '../access/open-access.js';
import type { Settings } from '../settings.js';
import type { DevicePlan } from './device-plans.js';

/** What the devices of a server share. */
export interface FleetShared {
  readonly settings: Settings;
  readonly host: string;
  readonly schema: Schema;
  readonly storage: Storage;
  readonly access: Access;
  /** Only if something is served over TLS. */
  readonly tls: TlsCredentials | undefined;
  readonly plugins: readonly Plugin[];
  readonly transportLimits: SharedLimits;
  readonly heap: HeapGuard;
  readonly urlFolder: UrlFolder | undefined;
}

export interface DeviceSetup extends Omit<DevicePlan, 'init' | 'state'> {
  readonly init: Branch | undefined;
  readonly state: readonly Branch[];
  readonly character: Character;
  readonly boot?: Settings['boot'];
  readonly log: Log;
}
