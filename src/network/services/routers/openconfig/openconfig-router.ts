import { editXml } from '../../rows/edit-xml.js';
import { Rows, type RowChange } from '../../rows/rows.js';
import { filterFor, table } from '../../rows/table.js';
import { cannotCarry, firstVpn } from '../cannot-carry.js';
import type { Forwarding } from '../forwarding.js';
import type { Ownership, Router, RouterSource, Send, ServedModules, Wanted } from '../router.js';
import { DefaultInstance } from './default-instance.js';
import { forwardingOf, STATIC_LSPS, staticLspRow, type NextHop } from './static-lsps.js';

const INTERFACES = table(
  'http://openconfig.net/yang/interfaces',
  'interfaces/interface',
  ['name'],
  ['config/enabled', 'state/oper-status'],
);

// The revisions of openconfig-mpls that brought each.
const WITH_INTERFACE = '2023-12-14';
const WITH_NEXT_HOP_LIST = '2024-06-19';

async function readInterfaces(source: RouterSource): Promise<Rows> {
  const filter = filterFor([INTERFACES]);
  const rows = Rows.read([INTERFACES], await source.read(filter));
  if (!source.readsLinkState) return rows;
  const status = '<interface><name/><state><oper-status/></state></interface>';
  const { data } = await source.client.get({ filter: filter.replace('<interface/>', status) });
  for (const row of Rows.read([INTERFACES], data).all(INTERFACES)) {
    rows.add(INTERFACES, { ...rows.get(INTERFACES, row.name), ...row });
  }
  return rows;
}

/** A device with OpenConfig's static LSPs. It switches labels, and has no pseudowires or VRFs. */
export class OpenConfigRouter implements Router {
  readonly forwarding: Forwarding;
  readonly #rows: Rows;

  private constructor(
    private readonly source: RouterSource,
    private readonly revision: string,
    private readonly instance: DefaultInstance,
    private readonly interfaces: Rows,
  ) {
    this.#rows = Rows.read([STATIC_LSPS], instance.content);
    this.forwarding = this.forwardingAfter([]);
  }

  static async read(
    source: RouterSource,
    modules: ServedModules,
    revision: string,
  ): Promise<OpenConfigRouter> {
    const instance = await DefaultInstance.read(source, filterFor([STATIC_LSPS]));
    const hasInterfaces = modules.has('openconfig-interfaces');
    const interfaces = hasInterfaces ? await readInterfaces(source) : new Rows();
    return new OpenConfigRouter(source, revision, instance, interfaces);
  }

  changesFor(wanted: Wanted, { owner, manages }: Ownership): RowChange[] {
    const { name: device } = this.source;
    const vpn = firstVpn(wanted);
    if (vpn) throw cannotCarry(device, vpn, "OpenConfig's static LSPs are all that it is given");
    const [owned, rows] = [new Rows(), new Rows()];
    for (const row of manages.lsps ? this.#rows.all(STATIC_LSPS) : []) {
      if (owner.sectionOf(row.name ?? '') === 'lsps') owned.add(STATIC_LSPS, row);
    }
    const hasList = this.revision >= WITH_NEXT_HOP_LIST;
    for (const { lsp, id, send } of wanted.heads) {
      if (lsp.prefixes?.length) {
        const reason = "OpenConfig's static LSPs cannot name prefixes; leave them out of the LSP";
        throw cannotCarry(device, `LSP ${lsp.name}`, reason);
      }
      const next = this.#nextHop(lsp.name, send);
      rows.add(STATIC_LSPS, staticLspRow(id, 'ingress', { next }, hasList));
    }
    for (const { lsp, id, inLabel, send } of wanted.hops) {
      const next = send && this.#nextHop(lsp.name, send);
      const role = next ? 'transit' : 'egress';
      rows.add(STATIC_LSPS, staticLspRow(id, role, { inLabel, next }, hasList));
    }
    return owned.changesTo(rows);
  }

  entryIdOf({ key }: RowChange): string {
    return key;
  }

  editFor(changes: readonly RowChange[], earlier: readonly RowChange[]): string {
    const isLast =
      this.instance.goesWithItsLsps && this.#rows.with([...earlier, ...changes]).isEmpty;
    return isLast ? this.instance.removal() : this.instance.around(editXml(changes));
  }

  forwardingAfter(changes: readonly RowChange[]): Forwarding {
    const down = this.interfaces
      .all(INTERFACES)
      .filter(
        (row) => row['config/enabled'] === 'false' || row['state/oper-status']?.includes('DOWN'),
      )
      .map(({ name = '' }) => name);
    return forwardingOf(this.#rows.with(changes).all(STATIC_LSPS), new Set(down));
  }

  /** The interface is a leafref, so it can be named only if the device has it. */
  #nextHop(lsp: string, { edge, label }: Send): NextHop {
    const { from, nextHop } = edge;
    const canName =
      this.revision >= WITH_INTERFACE && this.interfaces.get(INTERFACES, from.interface);
    const next = { address: nextHop, interface: canName ? from.interface : undefined, label };
    if (canName || this.source.topology.edgeTowards(from.device, nextHop) === edge) return next;
    const reason = `it needs an address for the far end of ${from.device}:${from.interface}; give that link a subnet`;
    throw cannotCarry(from.device, `LSP ${lsp}`, reason);
  }
}
