import type { Edge, Topology } from '../topology.js';
import { PriorityQueue } from './priority-queue.js';

export type Path = readonly Edge[];

export const metricOf = (path: Path): number => path.reduce((sum, { metric }) => sum + metric, 0);

/** Dijkstra's algorithm. Among equal paths the order of the plan's links decides. */
export function shortestPath(
  topology: Topology,
  from: string,
  to: string,
  isUsable: (edge: Edge) => boolean,
): Path | undefined {
  const reached = new Map<string, { cost: number; by?: Edge }>([[from, { cost: 0 }]]);
  const queue = new PriorityQueue<string>();
  for (let device = from as string | undefined; device !== to; device = queue.pop()) {
    if (device === undefined) return undefined;
    const soFar = reached.get(device)?.cost ?? 0;
    for (const edge of topology.edgesFrom(device)) {
      const cost = soFar + edge.metric;
      if (cost >= (reached.get(edge.to.device)?.cost ?? Infinity) || !isUsable(edge)) continue;
      reached.set(edge.to.device, { cost, by: edge });
      queue.push(edge.to.device, cost);
    }
  }
  const path: Edge[] = [];
  for (let edge = reached.get(to)?.by; edge; edge = reached.get(edge.from.device)?.by) {
    path.push(edge);
  }
  return path.reverse();
}
