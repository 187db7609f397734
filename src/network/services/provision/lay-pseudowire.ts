import type { PlanPseudowire, Port } from '../plan/service-plan.js';
import type { Rides } from './rides.js';
import type { Sites } from './site.js';

/** Gives each end of a pseudowire its label and its LSP. */
export function layPseudowire(sites: Sites, rides: Rides, pseudowire: PlanPseudowire): void {
  const { topology, owner } = sites;
  const service = `pseudowire ${pseudowire.name}`;
  const description = owner.description(pseudowire.name);
  const endAt = (port: Port) => {
    const site = sites.at(port.device);
    rides.checkInterface(service, site, port.interface);
    const held = site.held.pseudowires.find((end) => end.description === description);
    return { port, site, held, label: held?.inLabel ?? site.labels.take(description) };
  };
  const [one, other] = [
    endAt(topology.port(pseudowire.ends[0])),
    endAt(topology.port(pseudowire.ends[1])),
  ];
  for (const [near, far] of [[one, other] as const, [other, one] as const]) {
    near.site.wanted.pseudowires.push({
      pseudowire,
      interface: near.port.interface,
      peerId: topology.routerIdOf(far.port.device) ?? '',
      inLabel: near.label,
      outLabel: far.label,
      ride: rides.choose(service, near.port.device, far.port.device, near.held?.head),
    });
  }
}
