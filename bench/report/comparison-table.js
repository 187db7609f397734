import { ECHO } from '../servers/echo.js';
import { LOCKSTEP } from '../servers/lockstep.js';
import { duration, formatCount, memory, ratioOf, shown, table, times, verdict } from './format.js';

/** `targets` says how many times better than Netopeer2 we mean to be, by number of LSPs or routes. */
const LINES = [
  {
    step: 'candidate',
    title: 'add one to the candidate, commit',
    targets: { 10: 1, 10_000: 100, 100_000: 1000 },
  },
  { step: 'running', title: 'add one to running', targets: { 10_000: 50, 100_000: 500 } },
  { step: 'readOne', title: 'read one row by key', targets: { 10_000: 1, 100_000: 5 } },
  { step: 'readAll', title: 'read everything', targets: { 10: 3, 10_000: 3, 100_000: 3 } },
  {
    step: 'load',
    title: 'load everything in one edit',
    targets: { 10_000: 2, 100_000: 3 },
    routeTargets: { 100_000: 3 },
  },
  {
    step: 'memory',
    title: 'most resident memory after a step',
    targets: { 100_000: 4 },
    unit: memory,
  },
];

function peerCells(peer, theirs, ours, { unit, target }) {
  const ratio = ratioOf(theirs, ours);
  const cells = [shown(theirs, unit), shown(ratio, times)];
  if (!peer.hasTargets) return cells;
  return [...cells, target ? `${times(target)}: ${verdict(ratio, (it) => it >= target)}` : ''];
}

export function comparisonTable(results, peers, { dataSets, sizes }) {
  const row = (data, { step, title, targets, routeTargets, unit = duration }, size) => {
    const figureOf = ({ name }) => results.get({ server: name, data, size, step });
    const ours = figureOf(LOCKSTEP);
    const target = data.name === 'lsps' ? targets[size] : routeTargets?.[size];
    return [
      ...[title, `${formatCount(size)} ${data.noun}`, shown(ours, unit)],
      ...peers.flatMap((peer) => peerCells(peer, figureOf(peer), ours, { unit, target })),
    ];
  };
  const heads = peers.flatMap(({ name, hasTargets }) =>
    hasTargets ? [name, 'ratio', 'target'] : [name, 'ratio'],
  );
  return table([
    ['step', 'stored', LOCKSTEP.name, ...heads],
    ...dataSets.flatMap((data) => LINES.flatMap((line) => sizes.map((n) => row(data, line, n)))),
  ]);
}

/** The reads, beside the ratio that a server would get if it took no time at all. */
export function roundTripTable(results, peers, { dataSets: [data], sizes }) {
  const rows = LINES.flatMap(({ step, title }) =>
    sizes.flatMap((size) => {
      const figureOf = ({ name }) => results.get({ server: name, data, size, step });
      const least = figureOf(ECHO);
      if (typeof least !== 'number') return [];
      const best = peers.map((peer) => shown(ratioOf(figureOf(peer), least), times));
      const figures = [duration(least), shown(figureOf(LOCKSTEP), duration)];
      return [[title, `${formatCount(size)} ${data.noun}`, ...figures, ...best]];
    }),
  );
  const heads = peers.map(({ name }) => `best possible ratio to ${name}`);
  return table([['step', 'stored', ECHO.name, LOCKSTEP.name, ...heads], ...rows]);
}
