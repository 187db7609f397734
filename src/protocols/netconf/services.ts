import type { Datastores } from '../../device/datastore/datastores.js';
import type { HeapGuard } from '../../device/datastore/heap-guard.js';
import type { PluginHost } from '../../device/plugin/plugin-host.js';
import type { Log } from '../../base/util/log.js';
import type { XmlLimits } from '../../base/xml/limits.js';
import type { Schema } from '../../models/yang/schema.js';
import type { AccessControl } from '../../device/access/access-control.js';
import type { Capabilities } from './capabilities.js';
import type { Notifier } from '../../device/events/notifier.js';
import type { StandardEvents } from '../../device/events/standard-events.js';
import type { Faults } from '../../device/faults.js';
import type { Filters } from './filters/filters.js';
import type { NetconfLimits } from './limits.js';
import type { DeviceCounters } from './session/counters.js';
import type { Sessions } from './session/sessions.js';

/** The parts of one device that its sessions and operations work with. */
export interface Services {
  readonly schema: Schema;
  readonly datastores: Datastores;
  readonly plugins: PluginHost;
  readonly sessions: Sessions;
  readonly capabilities: Capabilities;
  readonly access: AccessControl;
  readonly filters: Filters;
  readonly notifier: Notifier;
  readonly events: StandardEvents;
  readonly faults: Faults;
  readonly counters: DeviceCounters;
  readonly limits: NetconfLimits;
  readonly heap: HeapGuard;
  readonly xmlLimits: XmlLimits;
  readonly startTime: Date;
  readonly log: Log;
}
