// `npm run bench`. docs/performance.md says what is measured and how.
import { needsNetconfd } from '../test/support/netconfd.js';
import { measureFleet } from './measure/measure-fleet.js';
import { measureLargeDevice } from './measure/measure-large-device.js';
import { measureServers } from './measure/measure-servers.js';
import { measureServices } from './measure/measure-services.js';
import { readOptions } from './options.js';
import { comparisonTable, roundTripTable } from './report/comparison-table.js';
import { formatNumber } from './report/format.js';
import { describeMachine } from './report/machine.js';
import { ownTable, servicesTable } from './report/own-table.js';
import { Results } from './results.js';
import { ECHO } from './servers/echo.js';
import { LOCKSTEP } from './servers/lockstep.js';
import { NETCONFD } from './servers/netconfd.js';
import { peerServer } from './servers/peer.js';

const results = new Results((label, figure) =>
  console.error(`${label}: ${typeof figure === 'number' ? formatNumber(figure) : figure}`),
);

/** A failure is told at once and sets the exit status, but the other figures are still taken. */
async function attempt(what, measure) {
  try {
    await measure();
  } catch (error) {
    console.error(`${what} failed: ${error.message}`);
    process.exitCode = 1;
  }
}

function peersOf(options) {
  const { skip } = options.netconfd ? needsNetconfd() : {};
  if (skip) console.error(`netconfd is left out: it ${skip}`);
  return [options.netconfd && !skip && NETCONFD, options.peer && peerServer(options)].filter(
    Boolean,
  );
}

async function measureAlone(options) {
  const recorder = (data) => (step, figure) =>
    results.set({ server: LOCKSTEP.name, data, step }, figure);
  for (const data of options.dataSets) {
    await attempt(`a large device with ${data.noun}`, () =>
      measureLargeDevice(data, options, recorder(data)),
    );
  }
  await attempt('the fleet', () => measureFleet(options, recorder()));
}

const options = readOptions();
const peers = peersOf(options);
const machine = describeMachine();
// Leaving through `exit` stops the servers and removes their folders.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

await attempt('the plans of LSPs', () =>
  measureServices(options, (step, size, figure) =>
    results.set({ server: LOCKSTEP.name, size, step }, figure),
  ),
);
if (options.services) {
  console.log([machine, servicesTable(results, options)].join('\n\n'));
  process.exit();
}
// Before the peers, since a request that has timed out keeps a peer busy.
await measureAlone(options);
for (const data of options.dataSets) {
  await attempt(`the comparison with ${data.noun}`, () =>
    measureServers([LOCKSTEP, ECHO, ...peers], data, options, results),
  );
}
const tables = [
  comparisonTable(results, peers, options),
  roundTripTable(results, peers, options),
  ownTable(results, options),
  servicesTable(results, options),
];
console.log([machine, ...tables].join('\n\n'));
