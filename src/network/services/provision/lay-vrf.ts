import { groupBy } from '../../../base/index.js';
import { stemOf, VRF } from '../owner.js';
import { formatPort, type PlanVrf } from '../plan/service-plan.js';
import type { VrfExit } from '../routers/router.js';
import { vrfInterfaces } from '../vrf-prefixes.js';
import type { Rides } from './rides.js';
import type { Sites } from './site.js';

/** Gives each interface of a VRF its label, and each site its routes to the others. */
export function layVrf(sites: Sites, rides: Rides, vrf: PlanVrf): void {
  const { topology, owner } = sites;
  const service = `VRF ${vrf.name}`;
  const allPorts = vrfInterfaces(topology, vrf).map((port) => {
    const site = sites.at(port.device);
    rides.checkInterface(service, site, port.interface);
    const id = owner.id(`${vrf.name}@${port.interface}`, VRF);
    const held = site.entriesOf(stemOf(id)).find((entry) => entry.id === id);
    return { ...port, id, label: held?.inLabel ?? site.labels.take(id) };
  });
  const bySite = groupBy(allPorts, ({ device }) => device);
  for (const [device, ports] of bySite) {
    const { held, wanted } = sites.at(device);
    const routes = held.vrfs.find(({ name }) => name === vrf.name)?.routes ?? [];
    const ridden = new Map(routes.map(({ peerId, head }) => [peerId, head]));
    const exits = [...bySite].flatMap(([peer, farPorts]): VrfExit[] => {
      if (peer === device) return [];
      const peerId = topology.routerIdOf(peer) ?? '';
      const ride = rides.choose(service, device, peer, ridden.get(peerId));
      return farPorts
        .filter(({ advertised }) => advertised.length > 0)
        .map((port) => {
          const id = owner.id(`${vrf.name}>${formatPort(port)}`, VRF);
          return { id, label: port.label, prefixes: port.advertised, peerId, ride };
        });
    });
    wanted.vrfs.push({ vrf, ports, exits });
  }
}
