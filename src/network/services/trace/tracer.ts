import type { Plan } from '../../plan/plan.js';
import { Owner } from '../owner.js';
import { formatPort } from '../plan/service-plan.js';
import type { Entry, Forwarding } from '../routers/forwarding.js';
import type { Edge, Topology } from '../topology.js';
import type { LinkLoad, ServiceTrace, TraceProblem } from './results.js';
import { Walker, type Walk } from './walker.js';

/** What the traces of all services over one network share. */
export class Tracer {
  readonly owner: Owner;
  readonly walker: Walker;
  readonly #passed = new Set<Entry>();
  readonly #reserved = new Map<Edge | undefined, number>();

  constructor(
    /** Says only which services there should be, and where they should end. */
    readonly plan: Plan,
    readonly topology: Topology,
    readonly devices: ReadonlyMap<string, Forwarding>,
  ) {
    this.owner = new Owner(plan.owner);
    this.walker = new Walker(topology, devices);
  }

  follow(device: string, first: Entry, inInterface?: string): Walk {
    const walk = this.walker.follow(device, first, inInterface);
    for (const entry of walk.entries) this.#passed.add(entry);
    return walk;
  }

  hasPassed(entry: Entry): boolean {
    return this.#passed.has(entry);
  }

  reserve({ edges }: Walk, bandwidth: number): void {
    for (const edge of edges) this.#reserved.set(edge, (this.#reserved.get(edge) ?? 0) + bandwidth);
  }

  /** A tail may hand the packet on without a label, even to another device of the plan. */
  wrongExit({ exit, hops }: Walk, expected: string | undefined): TraceProblem | undefined {
    if (!exit || expected === undefined || exit.device === expected) return undefined;
    if (hops.at(-1)?.operation === 'deliver' && hops.at(-2)?.device === expected) return undefined;
    const message = `it ends at ${exit.device}, not at ${expected}`;
    return { kind: 'wrong-exit', device: exit.device, message };
  }

  /** A service of the plan that its first device does not have. */
  absent(service: Pick<ServiceTrace, 'name' | 'kind' | 'from' | 'to'>): ServiceTrace {
    const { from: device } = service;
    const message = this.devices.has(device)
      ? `${device} does not have it; apply the plan`
      : `${device} could not be read`;
    return { ...service, prefixes: [], hops: [], problem: { kind: 'break', device, message } };
  }

  /** The links, with what the LSPs traced so far reserve on them. */
  get links(): LinkLoad[] {
    const reserved = (edge: Edge | undefined): number => this.#reserved.get(edge) ?? 0;
    return this.topology.edges
      .filter(({ id }) => id % 2 === 0)
      .map((edge) => ({
        ends: [formatPort(edge.from), formatPort(edge.to)],
        metric: edge.metric,
        bandwidth: edge.bandwidth < Infinity ? edge.bandwidth : undefined,
        reserved: [reserved(edge), reserved(this.topology.edgeAt(edge.to))],
      }));
  }
}
