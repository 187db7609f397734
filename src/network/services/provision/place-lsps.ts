// Chooses each LSP's path: the one that it has, if that still meets its constraints.
import { HEAD } from '../owner.js';
import type { PathFinder } from '../paths/path-finder.js';
import type { Path } from '../paths/shortest-path.js';
import { reservationOf } from '../plan/bandwidth.js';
import type { PlanLsp } from '../plan/service-plan.js';
import type { Entry, Head } from '../routers/forwarding.js';
import type { Edge } from '../topology.js';
import type { Sites } from './site.js';

export interface PlacedLsp {
  readonly lsp: PlanLsp;
  readonly path: Path;
  /** Absent for a new LSP. */
  readonly head: Head | undefined;
  /** If it stays on its path: the entry that it has at the far end of each link. */
  readonly kept: readonly (Entry | undefined)[] | undefined;
}

/** Follows the LSP's own rows to its tail. A wrong label does not lose the way; it gets mended. */
function heldPath(sites: Sites, lsp: PlanLsp): PlacedLsp | undefined {
  const stem = sites.owner.stem(lsp.name);
  const head = sites.at(lsp.from).head(`${stem}${HEAD}`);
  const [path, kept]: [Edge[], (Entry | undefined)[]] = [[], []];
  const passed = new Set([lsp.from]);
  for (let device = lsp.from, out = head?.entry.out; device !== lsp.to;) {
    const edge = out && sites.topology.edgeOf(device, out);
    if (!edge || passed.has(edge.to.device)) return undefined;
    device = edge.to.device;
    const own = sites.at(device).entriesOf(stem);
    const label = out?.labels[0];
    const entry = own.find(({ inLabel }) => inLabel === label) ?? own[0];
    passed.add(device);
    path.push(edge);
    kept.push(entry);
    out = entry?.out;
  }
  return { lsp, path, head, kept };
}

function hasGrown({ lsp, head }: PlacedLsp): boolean {
  return reservationOf(lsp.bandwidth) > (head?.bandwidth ?? Infinity);
}

/** LSPs that ask for no more than they have come first, so a changed line moves only itself. */
export function placeLsps(sites: Sites, lsps: readonly PlanLsp[], finder: PathFinder): PlacedLsp[] {
  const held = lsps.flatMap((lsp) => heldPath(sites, lsp) ?? []);
  const staying = new Map<PlanLsp, PlacedLsp>();
  for (const placed of [...held.filter((it) => !hasGrown(it)), ...held.filter(hasGrown)]) {
    if (!finder.allows(placed.lsp, placed.path)) continue;
    finder.reserve(placed.path, reservationOf(placed.lsp.bandwidth));
    staying.set(placed.lsp, placed);
  }
  return lsps.map((lsp) => {
    const placed = staying.get(lsp);
    if (placed) return placed;
    const path = finder.find(lsp);
    finder.reserve(path, reservationOf(lsp.bandwidth));
    return {
      lsp,
      path,
      head: sites.at(lsp.from).head(sites.owner.id(lsp.name, HEAD)),
      kept: undefined,
    };
  });
}
