import type { Plan } from '../../plan/plan.js';
import { Owner } from '../owner.js';
import { PathFinder } from '../paths/path-finder.js';
import type { Forwarding } from '../routers/forwarding.js';
import type { Ownership, Router } from '../routers/router.js';
import type { Topology } from '../topology.js';
import { Walker } from '../trace/walker.js';
import { labelLsp } from './label-lsp.js';
import { layPseudowire } from './lay-pseudowire.js';
import { layVrf } from './lay-vrf.js';
import { placeLsps } from './place-lsps.js';
import { withReplacedRows } from './replaced.js';
import { Rides } from './rides.js';
import { Sites } from './site.js';
import type { DeviceChange } from './stages.js';

export interface Provision {
  readonly devices: readonly DeviceChange[];
  /** The stems of the LSPs whose traffic is switched over. */
  readonly moving: ReadonlySet<string>;
}

/** Counts the bandwidth of the tunnels that are not the plan's, on the links that they take. */
function finderBesideOthers(sites: Sites, held: ReadonlyMap<string, Forwarding>): PathFinder {
  const { topology, owner } = sites;
  const [finder, walker] = [new PathFinder(topology), new Walker(topology, held)];
  for (const [device, { heads }] of held) {
    for (const { bandwidth, description, entry } of heads) {
      if (!bandwidth || owner.serviceIn(description) !== undefined) continue;
      finder.reserve(walker.follow(device, entry).edges, bandwidth);
    }
  }
  return finder;
}

/** The rows to change on each device so that it holds the plan's services, and no others of its. */
export function provision(
  plan: Plan,
  topology: Topology,
  routers: ReadonlyMap<string, Router>,
  /** What the devices that have an edit with `replace` hold before it. */
  unreplaced: ReadonlyMap<string, Router>,
): Provision {
  const { lsps, pseudowires, vrfs } = plan;
  const owner = new Owner(plan.owner);
  const manages = { lsps: !!lsps, pseudowires: !!pseudowires, vrfs: !!vrfs };
  const ownership: Ownership = { owner, manages };
  const held = new Map(
    Array.from(routers, ([name, { forwarding }]) => {
      const before = unreplaced.get(name)?.forwarding;
      return [name, before ? withReplacedRows(forwarding, before, owner) : forwarding];
    }),
  );
  const sites = new Sites(topology, owner, held);
  const moving = new Set<string>();
  for (const placed of placeLsps(sites, lsps ?? [], finderBesideOthers(sites, held))) {
    if (labelLsp(sites, placed)) moving.add(owner.stem(placed.lsp.name));
  }
  const rides = new Rides(sites, ownership, lsps ?? []);
  for (const pseudowire of pseudowires ?? []) layPseudowire(sites, rides, pseudowire);
  for (const vrf of vrfs ?? []) layVrf(sites, rides, vrf);
  const devices = Array.from(routers, ([name, router]) => {
    const site = sites.at(name);
    rides.checkOthers(site);
    const changes = router.changesFor(site.wanted, ownership);
    return { site, router, changes, isReplaced: unreplaced.has(name) };
  });
  return { devices, moving };
}
