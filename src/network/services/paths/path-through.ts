import type { Edge, Topology } from '../topology.js';
import { PriorityQueue } from './priority-queue.js';
import { metricOf, shortestPath, type Path } from './shortest-path.js';

/** The problem is NP-hard, so the search has an end. */
export const MOST_TRIES = 20_000;

/** The way from one stop to the next, and the devices that it has to leave to other legs. */
interface Leg {
  readonly path: Path;
  readonly banned: ReadonlySet<string>;
}

function sharedDevice(legs: readonly Leg[]): { device: string; among: number[] } | undefined {
  const firstLeg = new Map<string, number>();
  for (const [index, { path }] of legs.entries()) {
    for (const { to } of path) {
      const first = firstLeg.get(to.device);
      if (first !== undefined) return { device: to.device, among: [index, first] };
      firstLeg.set(to.device, index);
    }
  }
  return undefined;
}

/**
 * The shortest path that passes the stops in order and no device twice. Each leg takes its own
 * shortest way. Where two legs meet, one of them must keep off that device, and both choices are
 * tried, the cheaper first.
 */
export function pathThrough(
  topology: Topology,
  stops: readonly string[],
  isUsable: (edge: Edge) => boolean,
): Path | 'none' | 'gave up' {
  const legFor = (index: number, banned: ReadonlySet<string>): Leg | undefined => {
    const [from = '', to = ''] = stops.slice(index);
    const isOpen = (edge: Edge): boolean =>
      (edge.to.device === to || !banned.has(edge.to.device)) && isUsable(edge);
    const path = shortestPath(topology, from, to, isOpen);
    return path && { path, banned };
  };
  const queue = new PriorityQueue<readonly Leg[]>();
  const offer = (legs: readonly (Leg | undefined)[]): void => {
    if (!legs.every((leg) => leg !== undefined)) return;
    queue.push(legs, metricOf(legs.flatMap(({ path }) => path)));
  };
  offer(stops.slice(1).map((_, index) => legFor(index, new Set(stops))));
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const legs = queue.pop();
    if (!legs) return 'none';
    const shared = sharedDevice(legs);
    if (!shared) return legs.flatMap(({ path }) => path);
    for (const index of shared.among) {
      const banned = new Set(legs[index]?.banned).add(shared.device);
      offer(legs.map((leg, at) => (at === index ? legFor(index, banned) : leg)));
    }
  }
  return 'gave up';
}
