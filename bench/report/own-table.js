import { LOCKSTEP } from '../servers/lockstep.js';
import { duration, formatCount, memory, ratioOf, shown, table, times, verdict } from './format.js';

const MOST_GROWTH = 2;
const MOST_PLAN_GROWTH = 12;
const SCALING = {
  transaction: 'start, edit, prepare, commit',
  remove: 'delete a row that others might refer to',
  getOne: 'keyed `<get>`',
  xpathOne: 'keyed XPath filter',
};

function limited(title, figure, limit, unit = duration) {
  const target = limit ? `${unit(limit)}: ${verdict(figure, (it) => it < limit)}` : '';
  return [title, shown(figure, unit), target];
}

function rowsFor(data, figureOf, sizes) {
  const [fewest, most] = [sizes[0], sizes.at(-1)];
  const all = `${formatCount(most)} ${data.noun}`;
  const scaling = Object.entries(SCALING).map(([step, title]) => {
    const [small, large] = [fewest, most].map((size) => figureOf(step, size));
    const growth = ratioOf(large, small);
    return [
      `${title}, with ${formatCount(fewest)} and ${all}`,
      `${shown(small, duration)}, ${shown(large, duration)} (${shown(growth, times)})`,
      `${times(MOST_GROWTH)}: ${verdict(growth, (it) => it <= MOST_GROWTH)}`,
    ];
  });
  return [
    ...scaling,
    limited(`longest keyed read while ${all} are loaded`, figureOf('waitLoad'), 250),
    limited(`longest keyed read while ${all} are read`, figureOf('waitRead'), 250),
    limited(`ready, with no ${data.noun}`, figureOf('readyEmpty'), 1000),
    limited('that start, a login and a first reply', figureOf('firstReply')),
    limited(`ready, with ${all}`, figureOf('readyFull'), 5000),
    limited(`first commit after that start`, figureOf('firstCommit')),
  ];
}

/** The lines that no peer is measured on. */
export function ownTable(results, { dataSets, sizes, devices, applyDevices }) {
  const figures = (data) => (step, size) =>
    results.get({ server: LOCKSTEP.name, data, size, step });
  const fleet = figures();
  return table([
    ['step', LOCKSTEP.name, 'at most'],
    ...dataSets.flatMap((data) => rowsFor(data, figures(data), sizes)),
    limited(`${formatCount(devices)} idle devices`, fleet('fleetMemory'), 500, memory),
    limited(`\`lockstep apply\` across ${formatCount(applyDevices)} of them`, fleet('apply'), 3000),
  ]);
}

/** Ten times the LSPs should cost about ten times as much, and no more. */
export function servicesTable(results, { planSizes: [few, many], applyDevices }) {
  const figureOf = (step, size = many) => results.get({ server: LOCKSTEP.name, size, step });
  const [small, large] = [few, many].map((size) => figureOf('firstApply', size));
  const growth = ratioOf(large, small);
  return table([
    [
      `${formatCount(many)} LSPs over ${formatCount(applyDevices)} devices`,
      LOCKSTEP.name,
      'at most',
    ],
    limited('the first `lockstep apply`', large, 60_000),
    [
      `the same with ${formatCount(few)} LSPs`,
      `${shown(small, duration)} (${shown(growth, times)} less)`,
      `${times(MOST_PLAN_GROWTH)}: ${verdict(growth, (it) => it <= MOST_PLAN_GROWTH)}`,
    ],
    limited('`apply` after one LSP is moved', figureOf('movingApply'), 10_000),
    limited('`lockstep trace` of them all', figureOf('trace')),
  ]);
}
