import { InputError, printable } from '../../../base/index.js';
import { formatBandwidth, reservationOf } from '../plan/bandwidth.js';
import { formatPort, type PlanLsp } from '../plan/service-plan.js';
import type { Edge, Topology } from '../topology.js';
import { MOST_TRIES, pathThrough } from './path-through.js';
import type { Path } from './shortest-path.js';

/** Finds paths that meet an LSP's constraints, and counts the bandwidth taken on each link. */
export class PathFinder {
  readonly #reserved = new Map<Edge, number>();

  constructor(private readonly topology: Topology) {}

  reserve(path: Path, bandwidth: number): void {
    for (const edge of path) this.#reserved.set(edge, (this.#reserved.get(edge) ?? 0) + bandwidth);
  }

  /** Whether a path from the LSP's head to its tail meets its constraints. */
  allows(lsp: PlanLsp, path: Path): boolean {
    const { via = [] } = lsp;
    let passed = 0;
    for (const { to } of path) if (to.device === via[passed]) passed++;
    return passed === via.length && path.every(this.#usableBy(lsp));
  }

  /** Throws an `InputError` that says which constraint leaves no path. */
  find(lsp: PlanLsp): Path {
    const path = this.#search(lsp);
    if (typeof path !== 'string') return path;
    const reason =
      path === 'none'
        ? this.#obstacle(lsp)
        : `the search gave up after ${MOST_TRIES} tries; list more of the path under via`;
    throw new InputError(
      printable(`LSP ${lsp.name} has no path from ${lsp.from} to ${lsp.to}: ${reason}`),
    );
  }

  #free(edge: Edge): number {
    return Math.max(0, edge.bandwidth - (this.#reserved.get(edge) ?? 0));
  }

  #usableBy({ avoid = [], bandwidth }: PlanLsp): (edge: Edge) => boolean {
    const needed = reservationOf(bandwidth);
    return (edge) => !avoid.includes(edge.to.device) && this.#free(edge) >= needed;
  }

  #search(lsp: PlanLsp) {
    return pathThrough(this.topology, [lsp.from, ...(lsp.via ?? []), lsp.to], this.#usableBy(lsp));
  }

  /** Adds the constraints one at a time, to see which is the first too many. */
  #obstacle(lsp: PlanLsp): string {
    const { name, from, to, via = [], avoid = [] } = lsp;
    const fails = (some: Partial<PlanLsp>) => this.#search({ name, from, to, ...some }) === 'none';
    const avoiding = `avoid [${avoid.join(', ')}]`;
    const passing = `via [${via.join(', ')}]`;
    if (fails({})) return 'no links join them';
    if (fails({ avoid })) return `${avoiding} rules out every path`;
    if (fails({ via })) return `none goes ${passing} without passing a device twice`;
    const path = this.#search({ ...lsp, bandwidth: 0 });
    if (typeof path === 'string') return `${passing} and ${avoiding} together rule out every path`;
    const narrowest = path.reduce((a, b) => (this.#free(b) < this.#free(a) ? b : a));
    const link = `${formatPort(narrowest.from)} to ${formatPort(narrowest.to)}`;
    const [needed, free] = [reservationOf(lsp.bandwidth), this.#free(narrowest)].map(
      formatBandwidth,
    );
    return `none has the bandwidth of ${needed ?? ''} free; on the shortest, ${link} has ${free ?? ''} left`;
  }
}
