import { InputError, quoted } from '../../base/index.js';
import type { OvsSettings } from '../../plugins/index.js';
import {
  HIGHEST_PORT,
  type DeviceContent,
  type DeviceSettings,
  type ModelSettings,
  type Settings,
} from '../settings.js';

/** One device, with the common settings and its own put together. */
export interface DevicePlan extends Required<Omit<DeviceContent, 'personality'>> {
  readonly name: string;
  readonly personality: string | undefined;
  /** Its place in the fleet, from 0. */
  readonly index: number;
  /** Only if the device has an address of its own. */
  readonly host: string | undefined;
  /** Only if it has model settings of its own. */
  readonly ownModels: OwnModels | undefined;
  readonly port: number;
  readonly tlsPort: number | undefined;
  readonly restconfPort: number | undefined;
  readonly snmpPort: number | undefined;
  readonly ovs: OvsSettings | undefined;
}

export type OwnModels = Omit<ModelSettings, 'limits'>;

/** The model settings among a device's own. Undefined if it has none. */
function ownModels(device: OwnModels): OwnModels | undefined {
  const { yang, mib, path, exclude, like, lenient, mpls, features } = device;
  const own = { yang, mib, path, exclude, like, lenient, mpls, features };
  return Object.values(own).some((value) => value !== undefined) ? own : undefined;
}

/** The first `count` of the `named` devices, and numbered ones after them. */
export function deviceList(count: number, named: readonly DeviceSettings[] = []): DeviceSettings[] {
  return Array.from(
    { length: count },
    (_, index) => named[index] ?? { name: `device-${index + 1}` },
  );
}

function portFor(first: number, index: number): number {
  if (first === 0) return 0;
  if (first + index <= HIGHEST_PORT) return first + index;
  throw new InputError(
    `the devices' ports would run from ${first} past ${HIGHEST_PORT}; start lower`,
  );
}

function requireOwnBridges(all: readonly (OvsSettings | undefined)[]): void {
  const bridges = all.flatMap((ovs) => ovs?.bridge ?? []);
  const shared = bridges.find((bridge, at) => bridges.indexOf(bridge) < at);
  if (shared === undefined) return;
  throw new InputError(
    `the bridge ${quoted(shared)} can follow only one device; give each device its own ovs setting`,
  );
}

export function devicePlans(settings: Settings): DevicePlan[] {
  const { devices = 1, port = 0, tls, restconf, snmp } = settings;
  const list = typeof devices === 'number' ? deviceList(devices) : devices;
  requireOwnBridges(list.map(({ ovs = settings.ovs }) => ovs));
  return list.map((device, index) => ({
    name: device.name,
    index,
    host: device.host,
    ownModels: ownModels(device),
    port: device.port ?? portFor(port, index),
    tlsPort: tls?.port === undefined ? undefined : portFor(tls.port, index),
    restconfPort: restconf?.port === undefined ? undefined : portFor(restconf.port, index),
    snmpPort: snmp?.port === undefined ? undefined : portFor(snmp.port, index),
    ovs: device.ovs ?? settings.ovs,
    init: [...(settings.init ?? []), ...(device.init ?? [])],
    state: [...(settings.state ?? []), ...(device.state ?? [])],
    personality: device.personality ?? settings.personality,
    replies: [...(device.replies ?? []), ...(settings.replies ?? [])],
    faults: [...(settings.faults ?? []), ...(device.faults ?? [])],
    callHome: [...(settings.callHome ?? []), ...(device.callHome ?? [])],
    hideCapabilities: [...(settings.hideCapabilities ?? []), ...(device.hideCapabilities ?? [])],
  }));
}
