import { memo } from '../../base/index.js';
import { nameOf, type Plan, type PlanDevice } from '../plan/plan.js';
import { parseBandwidth } from './plan/bandwidth.js';
import { linkAddresses, prefixOf } from './plan/ip-prefix.js';
import {
  formatPort,
  parsePort,
  vrfInterfacesOf,
  type PlanHost,
  type Port,
} from './plan/service-plan.js';

const DEFAULT_METRIC = 10;

/** One direction of a link. */
export interface Edge {
  /** Counts from 0. The two directions of `links[n]` are 2n and 2n + 1. */
  readonly id: number;
  readonly from: Port;
  readonly to: Port;
  readonly metric: number;
  /** In bits a second; Infinity if the link has no limit. */
  readonly bandwidth: number;
  /** The far end's address on the link, if the link has a subnet. */
  readonly address: string | undefined;
  /** That address, or else the far device's router id. */
  readonly nextHop: string | undefined;
}

/** The devices, links and hosts of a plan that has passed its checks. */
export class Topology {
  readonly devices: ReadonlyMap<string, PlanDevice>;
  readonly edges: Edge[] = [];
  readonly #leaving = new Map<string, Edge[]>();
  /** By device, and then by interface. */
  readonly #byPort = new Map<string, Map<string, Edge>>();
  readonly #byRouterId: ReadonlyMap<string | undefined, string>;
  readonly #hosts = new Map<string, PlanHost[]>();

  readonly #interfaces = new Map<string, Set<string>>();

  constructor({ devices, links = [], hosts = [], pseudowires = [], vrfs = [] }: Plan) {
    this.devices = new Map(devices.map((device) => [nameOf(device), device]));
    this.#byRouterId = new Map(devices.map((device) => [device.routerId, nameOf(device)]));
    for (const name of this.devices.keys()) this.#leaving.set(name, []);
    for (const { ends, metric = DEFAULT_METRIC, bandwidth, subnet } of links) {
      const [first, second] = [this.port(ends[0]), this.port(ends[1])];
      const addresses = subnet === undefined ? [] : linkAddresses(prefixOf(subnet));
      const common = { metric, bandwidth: parseBandwidth(bandwidth ?? '') ?? Infinity };
      this.#addEdge({ ...common, from: first, to: second, address: addresses[1] });
      this.#addEdge({ ...common, from: second, to: first, address: addresses[0] });
    }
    for (const host of hosts) {
      const port = this.port(host.at);
      this.#hosts.set(formatPort(port), [...this.hostsAt(port), host]);
    }
    const mentioned = [
      ...links.flatMap(({ ends }) => ends),
      ...hosts.map(({ at }) => at),
      ...pseudowires.flatMap(({ ends }) => ends),
      ...vrfs.flatMap(vrfInterfacesOf).map(({ at }) => at),
    ];
    for (const { device, interface: name } of mentioned.map((text) => this.port(text))) {
      memo(this.#interfaces, device, () => new Set<string>()).add(name);
    }
  }

  /** Reads `DEVICE:INTERFACE`. */
  port(text: string): Port {
    const port = parsePort(text, this.devices);
    if (!port) throw new Error(`${text} is not an interface of the plan`);
    return port;
  }

  edgesFrom(device: string): readonly Edge[] {
    return this.#leaving.get(device) ?? [];
  }

  /** The link that leaves by `port`. */
  edgeAt(port: Port): Edge | undefined {
    return this.#byPort.get(port.device)?.get(port.interface);
  }

  /** The one link from `device` whose far end has this address or router id. */
  edgeTowards(device: string, nextHop: string | undefined): Edge | undefined {
    if (nextHop === undefined) return undefined;
    const edges = this.edgesFrom(device).filter(
      ({ address, to }) => address === nextHop || this.routerIdOf(to.device) === nextHop,
    );
    return edges.length === 1 ? edges[0] : undefined;
  }

  /** The link that a device's output takes: by its interface, or else by its next hop. */
  edgeOf(device: string, out: { interface?: string; nextHop?: string }): Edge | undefined {
    return out.interface === undefined
      ? this.edgeTowards(device, out.nextHop)
      : this.edgeAt({ device, interface: out.interface });
  }

  /** Every interface of the device that the plan mentions, in its order. */
  interfacesOf(device: string): string[] {
    return [...(this.#interfaces.get(device) ?? [])];
  }

  hostsAt(port: Port): readonly PlanHost[] {
    return this.#hosts.get(formatPort(port)) ?? [];
  }

  routerIdOf(device: string): string | undefined {
    return this.devices.get(device)?.routerId;
  }

  deviceWithId(routerId: string | undefined): string | undefined {
    return routerId === undefined ? undefined : this.#byRouterId.get(routerId);
  }

  #addEdge(given: Omit<Edge, 'id' | 'nextHop'>): void {
    const nextHop = given.address ?? this.routerIdOf(given.to.device);
    const edge = { ...given, id: this.edges.length, nextHop };
    this.edges.push(edge);
    this.#leaving.get(edge.from.device)?.push(edge);
    memo(this.#byPort, edge.from.device, () => new Map<string, Edge>()).set(
      edge.from.interface,
      edge,
    );
  }
}
