import type { Branch } from '../../data/tree.js';
import { Validator } from '../../data/validate/validator.js';
import { HeapGuard } from '../../device/datastore/heap-guard.js';
import { type DatastoreLimits, DEFAULT_DATASTORE_LIMITS } from '../../device/datastore/limits.js';
import { openDatastores } from '../../device/datastore/recovery/open-datastores.js';
import type { Participants } from '../../device/datastore/commit/participants.js';
import type { Plugin } from '../../device/plugin/api.js';
import type { PluginLimits } from '../../device/plugin/limits.js';
import { PluginHost } from '../../device/plugin/plugin-host.js';
import type { Store } from '../../storage/store.js';
import type { Log } from '../../base/util/log.js';
import type { Work } from '../../base/work/work.js';
import { DEFAULT_XML_LIMITS, type XmlLimits } from '../../base/xml/limits.js';
import type { Schema } from '../../models/yang/schema.js';
import { AccessControl } from '../../device/access/access-control.js';
import { Capabilities } from './capabilities.js';
import { EventLog } from '../../device/events/event-log.js';
import { Notifier } from '../../device/events/notifier.js';
import { StandardEvents } from '../../device/events/standard-events.js';
import { type Fault, Faults } from '../../device/faults.js';
import { Filters, type XPathLimits } from './filters/filters.js';
import { DEFAULT_NETCONF_LIMITS, type NetconfLimits } from './limits.js';
import type { Services } from './services.js';
import { newDeviceCounters } from './session/counters.js';
import { Sessions } from './session/sessions.js';

export interface DeviceLimits {
  readonly netconf?: Partial<NetconfLimits>;
  readonly datastore?: Partial<DatastoreLimits>;
  readonly xml?: Partial<XmlLimits>;
  readonly plugin?: Partial<PluginLimits>;
  readonly validation?: ConstructorParameters<typeof Validator>[1];
  readonly xpath?: XPathLimits;
}

export interface DeviceOptions {
  readonly name: string;
  readonly schema: Schema;
  readonly store: Store;
  readonly log: Log;
  /** The server's own rules, which are asked before the users' plug-ins. */
  readonly builtIn?: readonly Plugin[];
  readonly plugins?: readonly Plugin[];
  /** What a copy to `startup` keeps of a tree. */
  readonly forStartup: (root: Branch) => Work<Branch>;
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

/** Builds the parts of a device and loads its data. */
export async function openServices(options: DeviceOptions): Promise<Services> {
  const { schema, store, log, limits: given = {} } = options;
  const limits = { ...DEFAULT_NETCONF_LIMITS, ...given.netconf };
  const capabilities = new Capabilities(schema, store.durable, options.hideCapabilities);
  const counters = newDeviceCounters();
  const access = new AccessControl(schema, counters);
  const notifier = new Notifier(await EventLog.open({ store, log, depth: limits.replayDepth }));
  const events = new StandardEvents(notifier, counters, limits.maxEditsPerEvent);
  const faults = new Faults();
  faults.set(options.faults ?? []);
  const plugins = new PluginHost({
    schema,
    log,
    deviceName: options.name,
    builtIn: options.builtIn,
    plugins: options.plugins ?? [],
    state: options.state,
    limits: given.plugin,
    notify: (notice) => notifier.publishNotice(notice),
  });
  try {
    const datastores = await openDatastores({
      schema,
      store,
      log,
      events,
      validator: new Validator(schema, given.validation),
      participants: withAccessRules(plugins, access),
      limits: { ...DEFAULT_DATASTORE_LIMITS, ...given.datastore },
      forStartup: options.forStartup,
      boot: options.boot ?? 'running',
      init: options.init,
      catchUp: (state) => plugins.start(state),
    });
    return {
      ...{ schema, log, limits, capabilities, counters, access },
      ...{ notifier, events, faults, plugins, datastores },
      sessions: new Sessions(),
      heap: options.heap ?? new HeapGuard(),
      filters: new Filters(capabilities, given.xpath),
      xmlLimits: { ...DEFAULT_XML_LIMITS, ...given.xml },
      startTime: new Date(),
    };
  } catch (error) {
    await plugins.stop();
    await notifier.stop();
    throw error;
  }
}

function withAccessRules(plugins: Participants, access: AccessControl): Participants {
  return {
    validate: async (proposal) => {
      access.checkRules(proposal.before, proposal.after);
      await plugins.validate(proposal);
    },
    prepare: (proposal) => plugins.prepare(proposal),
    impose: (proposal) => plugins.impose(proposal),
  };
}
