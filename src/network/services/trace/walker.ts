import type { Entry, Forwarding, Output, PseudowireEnd } from '../routers/forwarding.js';
import type { Edge, Topology } from '../topology.js';
import type { TraceHop, TraceProblem } from './results.js';

/** The TTL of a label has eight bits. */
const MOST_HOPS = 255;
/** Every router pops these without a row (RFC 3032 2.1). */
const EXPLICIT_NULLS = [0, 2];

/** Where a packet comes out with no label left. */
export interface Exit {
  readonly device: string;
  /** Absent if the device routes it by its IP address. */
  readonly interface?: string;
  readonly pseudowire?: PseudowireEnd;
}

export interface Walk {
  readonly hops: TraceHop[];
  readonly edges: Edge[];
  readonly entries: Entry[];
  exit?: Exit;
  problem?: TraceProblem;
}

interface Packet {
  readonly device: string;
  readonly interface: string | undefined;
  readonly labels: readonly number[];
}

/** What one device does with a packet. With no `out` and no `fault`, it keeps it. */
interface Handling {
  readonly labels: readonly number[];
  readonly out?: Output;
  readonly pseudowire?: PseudowireEnd;
  readonly fault?: Omit<TraceProblem, 'device'>;
}

function operationOf(before: readonly number[], { labels, out }: Handling): TraceHop['operation'] {
  if (before.length === 0 && labels.length === 0) return out ? 'forward' : 'deliver';
  if (labels.length === before.length) return 'swap';
  return labels.length > before.length ? 'push' : 'pop';
}

function hasBeenThere({ device, interface: arrival, labels }: Packet, { hops }: Walk): boolean {
  return hops.some(
    (hop) =>
      hop.device === device && hop.inInterface === arrival && hop.inLabels.join() === labels.join(),
  );
}

/** Follows packets through what the devices hold, and over the plan's links. */
export class Walker {
  readonly #pseudowires = new Map<string, Map<number | undefined, PseudowireEnd>>();

  constructor(
    private readonly topology: Topology,
    private readonly devices: ReadonlyMap<string, Forwarding>,
  ) {
    for (const [name, { pseudowires }] of devices) {
      this.#pseudowires.set(name, new Map(pseudowires.map((end) => [end.inLabel, end])));
    }
  }

  /** Follows a packet to which `device` applies `first`. */
  follow(device: string, first: Entry, inInterface = first.inInterface): Walk {
    const walk: Walk = { hops: [], edges: [], entries: [] };
    const labels = first.inLabel === undefined ? [] : [first.inLabel];
    let packet: Packet | undefined = { device, interface: inInterface, labels };
    for (let entry: Entry | undefined = first; packet; entry = undefined) {
      if (hasBeenThere(packet, walk) || walk.hops.length === MOST_HOPS) {
        const message = `label ${packet.labels[0] ?? ''} comes back to ${packet.device}`;
        return { ...walk, problem: { kind: 'loop', device: packet.device, message } };
      }
      packet = this.#send(packet, this.#handle(packet, entry, walk), walk);
    }
    return walk;
  }

  #handle(packet: Packet, first: Entry | undefined, walk: Walk): Handling {
    const { device } = packet;
    const table = this.devices.get(device);
    let { labels } = packet;
    const lost = (message: string, kind: 'break' | 'down' = 'break'): Handling => {
      return { labels, fault: { kind, message } };
    };
    if (!table) return lost(`${device} could not be read`);
    if (packet.interface !== undefined && table.downInterfaces.has(packet.interface)) {
      return lost(`interface ${device}:${packet.interface} is down`, 'down');
    }
    for (let given = first; given ?? labels.length > 0; given = undefined) {
      const [top = 0, ...rest] = labels;
      const entry = given ?? this.#entryFor(table, top, packet.interface);
      const pseudowire = entry ? undefined : this.#pseudowires.get(device)?.get(top);
      const fault = (entry ?? pseudowire)?.fault;
      if (entry) walk.entries.push(entry);
      if (fault) return lost(`on ${device}, ${fault.message}`, fault.kind);
      if (pseudowire && rest.length === 0) {
        const out = { interface: pseudowire.interface, nextHop: undefined, labels: [] };
        return { labels: [], out, pseudowire };
      }
      if (!entry && !EXPLICIT_NULLS.includes(top)) {
        const sender = walk.edges.at(-1)?.from.device ?? device;
        return lost(`${device} has no entry for label ${top}, which ${sender} sends it`);
      }
      labels = labels.slice(Math.max(entry?.pops ?? 1, labels.length > 0 ? 1 : 0));
      if (entry?.out) return { labels: [...entry.out.labels, ...labels], out: entry.out };
    }
    return { labels };
  }

  /** An interface's own label space comes before the platform's, and a working entry first. */
  #entryFor({ entries }: Forwarding, label: number, arrival: string | undefined) {
    const all = entries.get(label) ?? [];
    const own = all.filter(
      ({ inInterface }) => inInterface !== undefined && inInterface === arrival,
    );
    const matching =
      own.length > 0 ? own : all.filter(({ inInterface }) => inInterface === undefined);
    return matching.find(({ fault }) => !fault) ?? matching[0];
  }

  /** Records the hop, and gives the packet as the next device gets it. */
  #send(packet: Packet, handling: Handling, walk: Walk): Packet | undefined {
    const { device } = packet;
    const { labels, out, pseudowire } = handling;
    const edge = out && !pseudowire ? this.topology.edgeOf(device, out) : undefined;
    const outInterface = edge?.from.interface ?? out?.interface;
    const fault = handling.fault ?? this.#linkFault(device, handling, edge);
    walk.hops.push({
      device,
      inInterface: packet.interface,
      inLabels: packet.labels,
      operation: handling.fault ? 'drop' : operationOf(packet.labels, handling),
      outInterface,
      outLabels: handling.fault ? [] : labels,
    });
    if (edge) walk.edges.push(edge);
    if (fault) walk.problem = { kind: fault.kind, device, message: fault.message };
    else if (edge) return { device: edge.to.device, interface: edge.to.interface, labels };
    else walk.exit = { device, interface: outInterface, pseudowire };
    return undefined;
  }

  #linkFault(device: string, { out, labels }: Handling, edge: Edge | undefined): Handling['fault'] {
    const name = edge?.from.interface ?? out?.interface;
    if (name !== undefined && this.devices.get(device)?.downInterfaces.has(name)) {
      return { kind: 'down', message: `interface ${device}:${name} is down` };
    }
    if (edge || labels.length === 0) return undefined;
    const target = name === undefined ? (out?.nextHop ?? 'no interface') : `${device}:${name}`;
    const message = `${device} sends label ${labels[0] ?? ''} to ${target}, which is on no link of the plan`;
    return { kind: 'break', message };
  }
}
