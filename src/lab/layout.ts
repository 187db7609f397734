import { Topology, type Plan, type PlanHost, type Port } from '../network/index.js';

export interface LabInterface {
  /** As the plan writes it: a number or a name. */
  readonly name: string;
  readonly ifIndex: number;
  /** The other end of its link. */
  readonly peer: Port | undefined;
  /** Its own address on that link, if the link has a subnet. */
  readonly address: string | undefined;
  /** In bits a second; Infinity if the plan gives none. */
  readonly bandwidth: number;
  readonly hosts: readonly PlanHost[];
}

export interface LabDevice {
  readonly name: string;
  readonly routerId: string | undefined;
  readonly interfaces: readonly LabInterface[];
}

/** A number is its own ifIndex. Names take the numbers that are left, in the plan's order. */
function numbered(names: ReadonlySet<string>): [name: string, ifIndex: number][] {
  let last = 0;
  return Array.from(names, (name) => {
    if (/^\d+$/.test(name)) return [name, Number(name)];
    do last++;
    while (names.has(String(last)));
    return [name, last];
  });
}

/** Each device of a plan, with every interface that the plan mentions. */
export function labLayout(plan: Plan): LabDevice[] {
  const topology = new Topology(plan);
  return Array.from(topology.devices.keys(), (device) => {
    const interfaces = numbered(new Set(topology.interfacesOf(device))).map(
      ([name, ifIndex]): LabInterface => {
        const port = { device, interface: name };
        const edge = topology.edgeAt(port);
        const address = edge && topology.edgeAt(edge.to)?.address;
        const bandwidth = edge?.bandwidth ?? Infinity;
        return { name, ifIndex, peer: edge?.to, address, bandwidth, hosts: topology.hostsAt(port) };
      },
    );
    interfaces.sort((a, b) => a.ifIndex - b.ifIndex);
    return { name: device, routerId: topology.routerIdOf(device), interfaces };
  });
}
