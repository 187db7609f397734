import { Command, Option } from 'commander';
import { wholeNumber } from '../dist/cli/options/arguments.js';
import { DATA_SETS } from './data/data-sets.js';
import { withPeerOptions } from './peer-options.js';

const FULL = {
  sizes: [10, 10_000, 100_000],
  devices: 1000,
  applyDevices: 100,
  lsps: 10_000,
  stepMs: 2000,
};
const QUICK = { sizes: [10, 1000], devices: 20, applyDevices: 10, lsps: 100, stepMs: 200 };

/** MPLS labels have 20 bits, and each LSP takes one. */
const size = wholeNumber(1, 1_000_000);
const count = wholeNumber(1, Number.MAX_SAFE_INTEGER);
const sizeList = (text) => [...new Set(text.split(',').map(size))].sort((a, b) => a - b);

export function readOptions() {
  const given = withPeerOptions(new Command('npm run bench --'))
    .description('Times the same NETCONF requests on Lockstep and on other servers.')
    .option('--quick', 'small sizes and few rounds')
    .option('--sizes <n,n>', `how many items are stored (default: ${FULL.sizes})`, sizeList)
    .addOption(new Option('--only <set>', 'one data set').choices([...DATA_SETS.keys()]))
    .option('--rounds <n>', 'the most rounds of a step', count, 1500)
    .option('--patience <seconds>', 'the longest wait for a reply of a peer', count, 60)
    .option('--devices <n>', `the size of the fleet (default: ${FULL.devices})`, count)
    .option('--lsps <n>', `the LSPs of the largest plan (default: ${FULL.lsps})`, count)
    .option('--services', 'only the plans of LSPs')
    .option('--no-netconfd', "leave out Debian's netconfd")
    .option('--peer-pid <pid>', "the peer's process on this machine, to show its memory", count)
    .parse()
    .opts();
  const options = { ...(given.quick ? QUICK : FULL), ...given };
  return {
    ...options,
    applyDevices: Math.min(options.applyDevices, options.devices),
    planSizes: [Math.ceil(options.lsps / 10), options.lsps],
    patienceMs: options.patience * 1000,
    dataSets: given.only ? [DATA_SETS.get(given.only)] : [...DATA_SETS.values()],
  };
}
