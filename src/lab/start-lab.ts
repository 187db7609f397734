import { writeFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { BlockList, isIP } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  formatAddress,
  InputError,
  printable,
  SILENT_LOG,
  type Address,
  type Log,
} from '../base/index.js';
import { addressesOf, nameOf, type Plan, type PlanDevice } from '../network/index.js';
import {
  ADMINISTRATOR,
  Closers,
  DEFAULT_DATA_FOLDER,
  launch,
  type DeviceSettings,
  type LaunchOptions,
  type Server,
} from '../server/index.js';
import { buildNetwork, type LabNetwork } from './forwarding/build-network.js';
import { interfaceConfiguration, interfaceState } from './interface-rows.js';
import { leaveLabNote } from './lab-login.js';
import { accessRuleFor, labUsers } from './lab-users.js';
import { labLayout } from './layout.js';

export interface LabOptions {
  /** Those of a server. A device here adds to the plan's device of the same name. */
  readonly settings?: LaunchOptions;
  readonly log?: Log;
  /** Builds switches, links and hosts too, so that packets follow the commits. It needs root. */
  readonly forward?: boolean;
}

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

function isLoopback({ host }: Address): boolean {
  if (isIP(host) === 0) return host.toLowerCase() === 'localhost';
  return LOOPBACK.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4');
}

/** Each device's first address. A plan for the lab must not also be able to reach a real router. */
function loopbackAddresses(devices: readonly PlanDevice[]): Address[] {
  const faults = devices.flatMap((device) =>
    addressesOf(device)
      .filter((address) => !isLoopback(address))
      .map(({ host }) => ({
        message: printable(
          `${nameOf(device)} is at ${host}, which is not on loopback; a lab serves only 127.0.0.0/8, ::1 and localhost`,
        ),
      })),
  );
  if (faults.length > 0) throw new InputError(faults);
  return devices.flatMap((device) => addressesOf(device).slice(0, 1));
}

async function launchDevices(
  plan: Plan,
  addresses: readonly Address[],
  options: LabOptions,
  network?: LabNetwork,
) {
  const { settings = {}, log = SILENT_LOG } = options;
  const given = typeof settings.devices === 'object' ? settings.devices : [];
  // A server reads its first data from files, all of them before it starts.
  const folder = await mkdtemp(join(tmpdir(), 'lockstep-lab-'));
  try {
    let count = 0;
    const asFiles = (...texts: (string | undefined)[]): string[] =>
      texts.flatMap((text) => {
        if (text === undefined) return [];
        const file = join(folder, `${count++}.xml`);
        writeFileSync(file, text);
        return [file];
      });
    const layout = settings.mpls === false ? [] : labLayout(plan);
    const devices = plan.devices.map((device, index): DeviceSettings => {
      const name = nameOf(device);
      const own = given.find((other) => other.name === name);
      const interfaces = layout[index]?.interfaces ?? [];
      const init = asFiles(interfaceConfiguration(interfaces), accessRuleFor(device));
      return {
        ...{ ...own, ...addresses[index], name },
        ...(network && { ovs: network.bridges.get(name) }),
        init: [...init, ...(own?.init ?? [])],
        state: [...asFiles(interfaceState(interfaces)), ...(own?.state ?? [])],
      };
    });
    const planned = labUsers(plan.devices);
    const users = [...planned, ...(settings.users ?? [])];
    // The plan's own password for the administrator wins over LOCKSTEP_PASSWORD.
    const password =
      planned.find(({ name }) => name === ADMINISTRATOR)?.password ?? settings.password;
    return await launch({ ...settings, devices, users, password }, log);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Serves a plan's devices on this machine, at its addresses and with its interfaces and users. */
export async function startLab(plan: Plan, options: LabOptions = {}): Promise<Server> {
  const addresses = loopbackAddresses(plan.devices);
  const data = options.settings?.data;
  if (options.forward && options.settings?.mpls === false)
    throw new InputError(
      'a lab forwards what the MPLS tables say, so --forward excludes --no-mpls',
    );
  const closers = new Closers();
  return closers.unlessFailing(async () => {
    const network = options.forward
      ? closers.keep(await buildNetwork(plan, data ?? DEFAULT_DATA_FOLDER))
      : undefined;
    const server = closers.keep(await launchDevices(plan, addresses, options, network));
    const note = { hostKey: server.hostKey, addresses: addresses.map(formatAddress) };
    if (data !== undefined) closers.add(await leaveLabNote(data, note));
    const close = () => closers.close();
    return { ...server, close, [Symbol.asyncDispose]: close };
  });
}
