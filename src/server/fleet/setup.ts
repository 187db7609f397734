// What it takes to run a device: the part that a fleet shares, and its own.
import type { Branch } from '../../data/tree.js';
import type { HeapGuard } from '../../device/datastore/heap-guard.js';
import type { Character } from '../../protocols/netconf/server.js';
import type { UrlFolder } from '../../protocols/netconf/url-folder.js';
import type { Plugin } from '../../device/plugin/api.js';
import type { Storage } from '../../storage/storage.js';
import type { SharedLimits } from '../../protocols/transport/shared-limits.js';
import type { TlsCredentials } from '../../protocols/transport/tls/tls-settings.js';
import type { Log } from '../../base/util/log.js';
import type { Schema } from '../../models/yang/schema.js';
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
