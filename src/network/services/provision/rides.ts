import { groupBy, InputError, printable } from '../../../base/index.js';
import type { PlanLsp } from '../plan/service-plan.js';
import { cannotCarry } from '../routers/cannot-carry.js';
import type { Head } from '../routers/forwarding.js';
import type { Ownership, Ride } from '../routers/router.js';
import type { Site, Sites } from './site.js';

/** Chooses the LSPs that pseudowires and VRFs ride. */
export class Rides {
  readonly #planned: ReadonlyMap<string, PlanLsp[]>;

  constructor(
    private readonly sites: Sites,
    private readonly ownership: Ownership,
    lsps: readonly PlanLsp[],
  ) {
    this.#planned = groupBy(lsps, ({ from, to }) => `${from}\n${to}`);
  }

  /** The LSP that `service` rides now, if it can stay; else the plan's first; else any tunnel. */
  choose(service: string, from: string, to: string, current: Head | undefined): Ride {
    const planned = this.#planned.get(`${from}\n${to}`) ?? [];
    const peerId = this.sites.topology.routerIdOf(to);
    const isUsable = (head: Head): boolean =>
      this.#plannedName(head) === undefined &&
      head.tunnel?.egressId === peerId &&
      head.tunnel?.outSegment !== undefined;
    if (current?.tunnel && isUsable(current)) return current.tunnel;
    const currentName = current && this.#plannedName(current);
    const lsp = planned.find(({ name }) => name === currentName) ?? planned[0];
    if (lsp) return lsp.name;
    const others = this.sites.at(from).held.heads.filter(isUsable);
    const tunnel = (others.find(({ entry }) => !entry.fault) ?? others[0])?.tunnel;
    if (tunnel) return tunnel;
    throw new InputError(
      printable(`${service} needs an LSP from ${from} to ${to}; add one under lsps`),
    );
  }

  /** A service that the plan does not manage must not lose the LSP under it. */
  checkOthers({ name: device, held, wanted }: Site): void {
    const { owner, manages } = this.ownership;
    const isOurs = (description?: string): boolean => owner.serviceIn(description) !== undefined;
    const riders = [
      ...held.pseudowires
        .filter(({ description }) => !manages.pseudowires || !isOurs(description))
        .map(({ name, head }) => ({ service: `pseudowire ${name}`, head })),
      ...held.vrfs
        .filter(({ description }) => !manages.vrfs || !isOurs(description))
        .flatMap(({ name, routes }) =>
          routes.map(({ head }) => ({ service: `VRF ${name}`, head })),
        ),
    ];
    const { topology } = this.sites;
    const tails = new Map(wanted.heads.map(({ lsp }) => [lsp.name, topology.routerIdOf(lsp.to)]));
    for (const { service, head } of riders) {
      const name = head && this.#plannedName(head);
      if (name === undefined || tails.get(name) === head?.tunnel?.egressId) continue;
      throw new InputError(
        printable(
          `${service} on ${device} rides LSP ${name}, and this plan does not manage it; keep the LSP as it is, or remove ${service} first`,
        ),
      );
    }
  }

  /** Refuses an interface that a pseudowire or VRF outside the plan has. */
  checkInterface(service: string, { name: device, held }: Site, name: string): void {
    const { owner, manages } = this.ownership;
    const stays = (description: string | undefined, isManaged: boolean): boolean =>
      !isManaged || owner.serviceIn(description) === undefined;
    const wire = held.pseudowires.find(
      (it) => it.interface === name && stays(it.description, manages.pseudowires),
    );
    const vrf = held.vrfs.find(
      (it) => it.interfaces.includes(name) && stays(it.description, manages.vrfs),
    );
    const user = wire ? `pseudowire ${wire.name}` : vrf && `VRF ${vrf.name}`;
    if (user) throw cannotCarry(device, service, `its interface ${name} belongs to ${user}`);
  }

  /** The LSP's name, if the plan decides what becomes of it. */
  #plannedName({ description }: Head): string | undefined {
    return this.ownership.manages.lsps ? this.ownership.owner.serviceIn(description) : undefined;
  }
}
