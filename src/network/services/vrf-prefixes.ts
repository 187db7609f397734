import { groupBy } from '../../base/index.js';
import { formatPrefix, prefixOf, subnetOf } from './plan/ip-prefix.js';
import { vrfInterfacesOf, type PlanVrf, type Port } from './plan/service-plan.js';
import type { Topology } from './topology.js';

export interface VrfInterface extends Port {
  readonly prefixes: readonly string[];
  /** What other sites route to it. A site with no prefix offers its router id, to be traced by. */
  readonly advertised: readonly string[];
}

/**
 * The prefixes that lie behind each interface of a VRF: those that the plan lists, and the subnets
 * of its hosts. Hosts whose subnet is on several interfaces get a route each.
 */
export function vrfInterfaces(topology: Topology, vrf: PlanVrf): VrfInterface[] {
  const interfaces = vrfInterfacesOf(vrf).map(({ at, prefixes = [] }) => {
    const port = topology.port(at);
    const hosts = topology.hostsAt(port).map(({ address }) => prefixOf(address));
    const listed = prefixes.map((text) => formatPrefix(prefixOf(text)));
    const subnets = new Set([...listed, ...hosts.map((host) => formatPrefix(subnetOf(host)))]);
    return { port, hosts, listed, subnets };
  });
  const uses = groupBy(
    interfaces.flatMap(({ subnets }) => [...subnets]),
    (subnet) => subnet,
  );
  const known = interfaces.filter(({ subnets }) => subnets.size > 0);
  const reachable = new Set(known.map(({ port }) => port.device));
  return interfaces.map(({ port, hosts, listed }) => {
    const ofHosts = hosts.map((host) => {
      const subnet = formatPrefix(subnetOf(host));
      const isShared = uses.get(subnet)?.length !== 1;
      return isShared ? formatPrefix({ ...host, length: host.address.length * 8 }) : subnet;
    });
    const prefixes = [...new Set([...listed, ...ofHosts])];
    const own = reachable.has(port.device) ? [] : [`${topology.routerIdOf(port.device) ?? ''}/32`];
    reachable.add(port.device);
    return { ...port, prefixes, advertised: [...prefixes, ...own] };
  });
}
