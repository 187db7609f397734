// Places the devices in columns, by their distance from one edge of the network.
import { graphlib, layout } from '@dagrejs/dagre';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

export interface Layout {
  readonly boxes: ReadonlyMap<string, Box>;
  readonly width: number;
  readonly height: number;
}

export type Pair = readonly [string, string];

const MARGIN = 48;
const MANY = 30;

function distancesFrom(start: string, neighbours: ReadonlyMap<string, string[]>) {
  const distances = new Map([[start, 0]]);
  for (const [node, distance] of distances) {
    for (const next of neighbours.get(node) ?? []) {
      if (!distances.has(next)) distances.set(next, distance + 1);
    }
  }
  return distances;
}

function columnsOf(nodes: readonly string[], pairs: readonly Pair[]): Map<string, number> {
  const neighbours = new Map(nodes.map((node) => [node, [] as string[]]));
  for (const [a, b] of pairs) {
    neighbours.get(a)?.push(b);
    neighbours.get(b)?.push(a);
  }
  const columns = new Map<string, number>();
  const farthestFrom = (node: string) => [...distancesFrom(node, neighbours).keys()].at(-1) ?? node;
  for (const node of nodes) {
    if (columns.has(node)) continue;
    // Going to the far edge and back finds an edge on the side of the plan's first device.
    const edge = farthestFrom(farthestFrom(node));
    for (const [reached, distance] of distancesFrom(edge, neighbours))
      columns.set(reached, distance);
  }
  return columns;
}

/** Devices without any link fill a grid, where dagre would make one long column of them. */
function grid(sizes: ReadonlyMap<string, Omit<Box, 'x' | 'y'>>): Layout {
  const across = Math.ceil(Math.sqrt(sizes.size));
  const cell = {
    x: Math.max(...Array.from(sizes.values(), (it) => it.width)) + MARGIN,
    y: 2 * MARGIN,
  };
  const placed = Array.from(sizes, ([node, size], at) => {
    const [x, y] = [((at % across) + 0.5) * cell.x, (Math.floor(at / across) + 0.5) * cell.y];
    return [node, { ...size, x, y }] as const;
  });
  return {
    boxes: new Map(placed),
    width: across * cell.x,
    height: Math.ceil(sizes.size / across) * cell.y,
  };
}

export function layOut(
  sizes: ReadonlyMap<string, Omit<Box, 'x' | 'y'>>,
  pairs: readonly Pair[],
): Layout {
  if (pairs.length === 0) return grid(sizes);
  const columns = columnsOf([...sizes.keys()], pairs);
  const graph = new graphlib.Graph();
  const gaps = sizes.size > MANY ? { ranksep: 84, nodesep: 84 } : { ranksep: 136, nodesep: 104 };
  graph.setGraph({ rankdir: 'LR', marginx: MARGIN, marginy: MARGIN, ...gaps });
  // Dagre keeps nodes as an object's properties, so a device's own name could not be `__proto__`.
  const ids = new Map(Array.from(sizes.keys(), (node, at) => [node, `n${at}`]));
  const idOf = (node: string) => ids.get(node) ?? '';
  for (const [node, size] of sizes) graph.setNode(idOf(node), { ...size });
  for (const [a, b] of pairs) {
    const step = (columns.get(b) ?? 0) - (columns.get(a) ?? 0);
    if (step > 0) graph.setEdge(idOf(a), idOf(b), {});
    if (step < 0) graph.setEdge(idOf(b), idOf(a), {});
  }
  layout(graph);
  const { width, height } = graph.graph() as Box;
  const boxes = new Map(Array.from(sizes.keys(), (node) => [node, graph.node(idOf(node)) as Box]));
  return { boxes, width, height };
}

/** A line between two boxes, bowed by `bend`, and the point at any fraction of its visible part. */
export function curveBetween(from: Box, to: Box, bend: number) {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const control = {
    x: (from.x + to.x) / 2 + ((to.y - from.y) / length) * bend,
    y: (from.y + to.y) / 2 - ((to.x - from.x) / length) * bend,
  };
  const rim = ({ x, y, width, height }: Box): Point => {
    const [dx, dy] = [control.x - x, control.y - y];
    const scale = 1 / Math.max(Math.abs(dx) / (width / 2), Math.abs(dy) / (height / 2), 1);
    return { x: x + dx * scale, y: y + dy * scale };
  };
  const [start, end] = [rim(from), rim(to)];
  const mix = (t: number, axis: 'x' | 'y') =>
    (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * control[axis] + t ** 2 * end[axis];
  return {
    path: `M${start.x},${start.y} Q${control.x},${control.y} ${end.x},${end.y}`,
    at: (t: number): Point => ({ x: mix(t, 'x'), y: mix(t, 'y') }),
  };
}
