import type { Device } from '../../device/index.js';
import { openDevice, withoutVolatileRows } from '../../device/hosting.js';
import { NetconfServer } from '../../protocols/netconf/index.js';
import type { OwnedStore } from '../../storage/index.js';
import { Deferred } from '../../base/index.js';
import { builtInPlugins } from '../built-in.js';
import { Closers } from '../closers.js';
import { listenFailure } from '../listen-failure.js';
import { NetconfTransports } from './netconf-transports.js';
import type { DeviceSetup, FleetShared } from './setup.js';

/** A device with its store and its sockets, from one load of its data to the next. */
export interface RunningDevice {
  readonly device: Device;
  readonly netconf: NetconfServer;
  readonly port: number;
  readonly tlsPort: number | undefined;
  readonly restconfPort: number | undefined;
  readonly snmpPort: number | undefined;
  /** Resolves, with the reason, when the device can no longer trust what it has loaded. */
  readonly failed: Promise<string>;
  close(): Promise<void>;
}

async function startRestconf(shared: FleetShared, setup: DeviceSetup, device: Promise<Device>) {
  const { host, tls, settings, access } = shared;
  const { restconfPort: port, log } = setup;
  if (port === undefined || !tls) return undefined;
  const { listenRestconf } = await import('../../protocols/restconf/listen-restconf.js');
  return listenRestconf({
    ...{ host, port, device, tls, log, authenticator: access.authenticator },
    limits: { transport: shared.transportLimits, xml: settings.limits?.xml },
    savesStartup: settings.boot === 'startup',
  }).catch((cause: unknown) => {
    throw listenFailure(cause, host, port, '--restconf-port');
  });
}

async function startAgent(shared: FleetShared, setup: DeviceSetup, device: Device) {
  const { host, schema, settings } = shared;
  const { snmpPort: port, index, log } = setup;
  if (port === undefined) return undefined;
  const { startSnmpAgent } = await import('../../protocols/snmp/agent/start-snmp-agent.js');
  const { DeviceSource } = await import('../../protocols/snmp/agent/device-source.js');
  // No two engines may have the same id (RFC 3411 3.1.1.1).
  const given = settings.snmp?.engineId;
  const engineId = given && index > 0 ? given + index.toString(16).padStart(4, '0') : given;
  const limits = settings.limits?.snmp;
  return startSnmpAgent({
    host,
    port,
    schema,
    source: new DeviceSource(device),
    log,
    limits,
    settings: { ...settings.snmp, engineId },
  });
}

/** Takes charge of `store`, and releases it on closing or on a failure to start. */
export async function runDevice(
  shared: FleetShared,
  setup: DeviceSetup,
  store: OwnedStore,
): Promise<RunningDevice> {
  const { schema, plugins, settings, heap, urlFolder } = shared;
  const { hide = [], omit } = setup.character.personality.hello ?? {};
  const [opened, halted] = [new Deferred<NetconfServer>(), new Deferred<string>()];
  const closers = new Closers();
  closers.add(() => store.release());
  return closers.unlessFailing(async () => {
    // The port comes first, so that a port in use stops the start before anything is written.
    const transports = new NetconfTransports(shared, setup, opened.promise, closers);
    const { port, tlsPort } = await transports.listen();
    const loaded = new Deferred<Device>();
    const restconf = await startRestconf(shared, setup, loaded.promise);
    if (restconf) closers.keep(restconf);
    if (settings.prune) {
      const { pruneStore } = await import('../prune/prune-store.js');
      await pruneStore(store, { ...setup, schema, settings });
    }
    const device = await openDevice({
      ...setup,
      ...{ schema, store, plugins, heap, limits: settings.limits },
      hideCapabilities: [...setup.hideCapabilities, ...hide],
      unlistedCapabilities: omit,
      hasUrlFolder: urlFolder !== undefined,
      hasRestconf: restconf !== undefined,
      builtIn: builtInPlugins(setup.ovs),
      forStartup: withoutVolatileRows,
      onHalt: (reason) => halted.resolve(reason.message),
    });
    const netconf = new NetconfServer(device, settings.limits, { ...setup.character, urlFolder });
    closers.add(async () => {
      await device.close();
      await netconf.drained();
    });
    const agent = await startAgent(shared, setup, device);
    if (agent) closers.keep(agent);
    opened.resolve(netconf);
    loaded.resolve(device);
    await transports.callHome();
    const failed = Promise.race([store.lost, halted.promise]);
    return {
      device,
      netconf,
      port,
      tlsPort,
      restconfPort: restconf?.port,
      snmpPort: agent?.port,
      failed,
      close: () => closers.close(),
    };
  });
}
