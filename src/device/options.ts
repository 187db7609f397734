import type { Log, Paced } from '../base/index.js';
import type { Branch, ValidationLimits } from '../data/index.js';
import type { Schema } from '../models/yang/index.js';
import type { Store } from '../storage/index.js';
import type { CapabilityOptions } from './capabilities.js';
import type { HeapGuard } from './datastore/heap-guard.js';
import type { DatastoreLimits } from './datastore/limits.js';
import type { Fault } from './faults.js';
import type { SessionLimits } from './limits.js';
import type { Plugin } from './plugin/api.js';
import type { PluginLimits } from './plugin/limits.js';
import type { PushLimits } from './push/limits.js';
import type { XPathFilterLimits } from './read/xpath-filter.js';

export interface DeviceLimits {
  readonly netconf?: Partial<SessionLimits>;
  readonly datastore?: Partial<DatastoreLimits>;
  readonly push?: Partial<PushLimits>;
  readonly plugin?: Partial<PluginLimits>;
  readonly validation?: Partial<ValidationLimits>;
  readonly xpath?: Partial<XPathFilterLimits>;
}

export interface DeviceOptions extends CapabilityOptions {
  readonly name: string;
  readonly schema: Schema;
  readonly store: Store;
  readonly log: Log;
  /** The server's own rules, which are asked before the users' plug-ins. */
  readonly builtIn?: readonly Plugin[];
  readonly plugins?: readonly Plugin[];
  /** What a copy to `startup` keeps of a tree. */
  readonly forStartup: (root: Branch) => Paced<Branch>;
  /** Fills a store that has never had a commit. */
  readonly init?: Branch;
  readonly state?: readonly Branch[];
  readonly boot?: 'running' | 'startup';
  readonly faults?: readonly Fault[];
  /** Short names, such as `candidate`, or URIs. */
  readonly hideCapabilities?: readonly string[];
  readonly limits?: DeviceLimits;
  /** Give every device of a process the same one. */
  readonly heap?: HeapGuard;
  /** The device has closed itself after an uncertain write. Open it again, without `boot`. */
  readonly onHalt?: (reason: Error) => void;
}
