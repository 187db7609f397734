import { quoted, suggestion, type SchemaFault } from '../../../base/index.js';
import { parseBandwidth } from './bandwidth.js';
import { formatPrefix, parsePrefix, subnetOf, type IpPrefix } from './ip-prefix.js';
import { parsePort, type Bandwidth, type Port, type ServiceDevice } from './service-plan.js';

/** The keys and indexes that lead to a place in the plan. */
export type PlanPath = readonly (string | number)[];

const HIGHEST_IF_INDEX = 2 ** 31 - 1;
/** MplsBitRate is 32 bits of kbit/s. */
const HIGHEST_BANDWIDTH = (2 ** 32 - 1) * 1000;

function formatPath(path: PlanPath): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`));
  return steps.join('').slice(1);
}

/** Reads the values of a plan's services, and collects a fault for each one that is wrong. */
export class PlanChecker {
  readonly faults: SchemaFault[] = [];
  readonly #firstUses = new Map<string, PlanPath>();
  readonly #askedForRouterId = new Set<string>();

  constructor(private readonly devices: ReadonlyMap<string, ServiceDevice>) {}

  fault(path: PlanPath, problem: string): void {
    this.faults.push({ path: path.map(String), message: `${formatPath(path)} ${problem}` });
  }

  /** `what`, such as `the name east`, may be used once in the plan. */
  once(path: PlanPath, what: string, advice: string): void {
    const first = this.#firstUses.get(what);
    if (first) this.fault(path, `repeats ${what} of ${formatPath(first)}; ${advice}`);
    else this.#firstUses.set(what, path);
  }

  device(path: PlanPath, name: string): void {
    if (this.devices.has(name)) return;
    const advice = suggestion(name, this.devices.keys()) || '; add it under devices';
    this.fault(path, `names ${quoted(name)}, which is not a device of the plan${advice}`);
  }

  /** A device at which a service starts or ends. */
  endDevice(path: PlanPath, name: string): void {
    this.device(path, name);
    const device = this.devices.get(name);
    if (!device || device.routerId !== undefined || this.#askedForRouterId.has(name)) return;
    this.#askedForRouterId.add(name);
    this.fault(path, `ends at ${name}, which has no routerId; give it one, such as 10.0.0.1`);
  }

  port(path: PlanPath, text: string): Port | undefined {
    const port = parsePort(text, this.devices);
    const [, device] = /^([^:]+):./.exec(text) ?? [];
    const ifIndex = /^\d+$/.test(port?.interface ?? '') ? Number(port?.interface) : 1;
    if (port && ifIndex >= 1 && ifIndex <= HIGHEST_IF_INDEX) return port;
    if (port) this.fault(path, `needs an interface number from 1 to ${HIGHEST_IF_INDEX}`);
    else if (device !== undefined && !this.devices.has(device)) this.device(path, device);
    else this.fault(path, `is ${quoted(text)}; write DEVICE:INTERFACE, such as pe1:2`);
    return undefined;
  }

  address(path: PlanPath, text: string): IpPrefix | undefined {
    const prefix = parsePrefix(text);
    if (prefix) return prefix;
    this.fault(path, `is ${quoted(text)}; write an address and its length, such as 192.0.2.0/24`);
    return undefined;
  }

  /** An address without host bits. */
  subnet(path: PlanPath, text: string): IpPrefix | undefined {
    const prefix = this.address(path, text);
    if (!prefix || subnetOf(prefix).address.equals(prefix.address)) return prefix;
    this.fault(path, `has bits set beyond its length; write ${formatPrefix(subnetOf(prefix))}`);
    return undefined;
  }

  bandwidth(path: PlanPath, given: Bandwidth = 0): void {
    if ((parseBandwidth(given) ?? Infinity) <= HIGHEST_BANDWIDTH) return;
    this.fault(path, 'must be bits a second, up to 4T, such as 500k, 100M or 2.5G');
  }
}
