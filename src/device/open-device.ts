import { Validator } from '../data/index.js';
import type { Schema } from '../models/yang/index.js';
import { AccessControl } from './access/access-control.js';
import { Capabilities } from './capabilities.js';
import { DeviceStore } from './datastore/commit/device-store.js';
import type { Participants } from './datastore/commit/participants.js';
import { HeapGuard } from './datastore/heap-guard.js';
import { DEFAULT_DATASTORE_LIMITS } from './datastore/limits.js';
import { openDatastores } from './datastore/recovery/open-datastores.js';
import type { Device } from './device.js';
import { EventLog } from './events/event-log.js';
import { Notifier } from './events/notifier.js';
import { StandardEvents } from './events/standard-events.js';
import { DEFAULT_SESSION_LIMITS } from './limits.js';
import { LoadedDevice } from './loaded-device.js';
import type { DeviceOptions } from './options.js';
import { PluginHost } from './plugin/plugin-host.js';
import { DEFAULT_PUSH_LIMITS } from './push/limits.js';
import { refuseConfiguredSubscriptions } from './push/open-subscriptions.js';

/** Loads a device. Throws an `InputError` if the store, the models and the options do not fit. */
export async function openDevice(options: DeviceOptions): Promise<Device> {
  const { name, schema, log, limits: given = {} } = options;
  const store = new DeviceStore(options.store);
  const limits = { ...DEFAULT_SESSION_LIMITS, ...given.netconf };
  const capabilities = new Capabilities(schema, store.durable, options.hideCapabilities, options);
  const access = new AccessControl(schema);
  const notifier = new Notifier(await EventLog.open({ store, log, depth: limits.replayDepth }));
  const events = new StandardEvents(notifier, limits.maxEditsPerEvent);
  const plugins = new PluginHost({
    schema,
    log,
    deviceName: name,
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
      participants: withOwnRules(plugins, access, schema),
      limits: { ...DEFAULT_DATASTORE_LIMITS, ...given.datastore },
      forStartup: options.forStartup,
      boot: options.boot ?? 'running',
      init: options.init,
      catchUp: (state) => plugins.start(state),
    });
    const device = new LoadedDevice({
      ...{ name, schema, log, limits, capabilities, access, notifier, events, plugins, datastores },
      heap: options.heap ?? new HeapGuard(),
      pushLimits: { ...DEFAULT_PUSH_LIMITS, ...given.push },
      xpathLimits: given.xpath,
    });
    device.setFaults(options.faults ?? []);
    store.whenHalted((reason) => {
      log.error(`closing all sessions: ${reason.message}`);
      void device.close().then(() => options.onHalt?.(reason));
    });
    return device;
  } catch (error) {
    await plugins.stop();
    await notifier.stop();
    throw error;
  }
}

function withOwnRules(plugins: Participants, access: AccessControl, schema: Schema): Participants {
  return {
    validate: async (proposal) => {
      access.checkRules(proposal.before, proposal.after);
      refuseConfiguredSubscriptions(schema, proposal.before, proposal.after);
      await plugins.validate(proposal);
    },
    prepare: (proposal) => plugins.prepare(proposal),
    impose: (proposal) => plugins.impose(proposal),
  };
}
