// Counters and link status, read from the switch for each request.
import type {
  Config,
  DataNode,
  EntryStateSupplier,
  JsonObject,
  PluginDefinition,
  StateRequest,
} from '../../device/plugin/api.js';
import { inSegmentMatch, outSegmentMatch, targetMatch } from './flows/lsp-flows.js';
import { cookieOf, OUR_COOKIES, type Stage } from './flows/pipeline.js';
import { IN_SEGMENTS, INTERFACES, OUT_SEGMENTS, TUNNELS, type Table } from './mib-tables.js';
import type { Counts, PortCounts } from './switch/bridge.js';
import type { SwitchKeeper } from './switch/switch-keeper.js';

/** Up to this many rows are asked for one by one; for more, the whole table is read. */
const MOST_READ_SINGLY = 4;

const counter32 = (count: bigint | undefined) =>
  count === undefined ? undefined : BigInt.asUintN(32, count);

const segmentCounters =
  (stem: string) =>
  ({ packets, octets }: Counts): JsonObject => ({
    [`${stem}PerfPackets`]: counter32(packets),
    [`${stem}PerfOctets`]: counter32(octets),
    [`${stem}PerfHCOctets`]: octets,
  });

const tunnelCounters = ({ packets, octets }: Counts): JsonObject => ({
  mplsTunnelPerfPackets: counter32(packets),
  mplsTunnelPerfHCPackets: packets,
  mplsTunnelPerfBytes: counter32(octets),
  mplsTunnelPerfHCBytes: octets,
});

/** Each row of these tables has one flow, whose counts are the row's. */
interface Counted {
  readonly table: Table;
  readonly stage: Stage;
  readonly matchOf: (row: DataNode) => [priority: number, match: string];
  readonly leaves: (counts: Counts) => JsonObject;
}

const COUNTED: readonly Counted[] = [
  {
    table: IN_SEGMENTS,
    stage: 'label',
    matchOf: inSegmentMatch,
    leaves: segmentCounters('mplsInSegment'),
  },
  {
    table: OUT_SEGMENTS,
    stage: 'outSegment',
    matchOf: outSegmentMatch,
    leaves: segmentCounters('mplsOutSegment'),
  },
  { table: TUNNELS, stage: 'tunnel', matchOf: targetMatch, leaves: tunnelCounters },
];

function rowCounters(
  keeper: SwitchKeeper,
  { table, stage, matchOf, leaves }: Counted,
): EntryStateSupplier {
  const { bridge, pipeline } = keeper;
  const cookieFor = (row: DataNode) => cookieOf(pipeline.keyOf(stage, ...matchOf(row)));
  return async (config, { keys, signal }) => {
    const rows = table.rowsIn(config);
    if (!keeper.isReachable || rows.size === 0) return () => undefined;
    const filters =
      keys && keys.length <= MOST_READ_SINGLY
        ? keys.flatMap((key) => rows.get(...key) ?? []).map((row) => `cookie=${cookieFor(row)}/-1`)
        : [`table=${pipeline.tableOf(stage)},${OUR_COOKIES}`];
    const found = await Promise.all(filters.map((filter) => bridge.flowCounts(filter, signal)));
    return (row) => {
      const cookie = table.inService(row) ? cookieFor(row) : '';
      const counts = found.find((each) => each.has(cookie))?.get(cookie);
      return counts && leaves(counts);
    };
  };
}

/** The switch does not tell unicast from other packets. */
const portCounters = (way: 'In' | 'Out', counts: PortCounts['in'] = {}): JsonObject => ({
  [`if${way}Octets`]: counter32(counts.octets),
  [`ifHC${way}Octets`]: counts.octets,
  [`if${way}UcastPkts`]: counter32(counts.packets),
  [`ifHC${way}UcastPkts`]: counts.packets,
  [`if${way}Discards`]: counter32(counts.discards),
  [`if${way}Errors`]: counter32(counts.errors),
});

async function interfaceRows(keeper: SwitchKeeper, config: Config, { signal }: StateRequest) {
  // The status matters more than the counters, and is known without asking.
  const counts = keeper.isReachable
    ? await keeper.bridge.portCounts(signal).catch(() => undefined)
    : undefined;
  const present = keeper.interfaces.map((own) => ({
    ifIndex: own.ifIndex,
    ifName: own.name ?? own.port.name,
    ifDescr: own.name === undefined ? own.port.name : undefined,
    ifType: 'ethernetCsmacd',
    ifPhysAddress: own.port.mac,
    ifOperStatus: keeper.isUp(own, config) ? 'up' : 'down',
    ...portCounters('In', counts?.get(own.port.number)?.in),
    ...portCounters('Out', counts?.get(own.port.number)?.out),
  }));
  return [
    ...present,
    ...[...keeper.missing].map((ifIndex) => ({ ifIndex, ifOperStatus: 'notPresent' })),
  ];
}

export function switchState(keeper: SwitchKeeper): Pick<PluginDefinition, 'state' | 'entryState'> {
  return {
    state: { [INTERFACES.path]: (config, request) => interfaceRows(keeper, config, request) },
    entryState: Object.fromEntries(
      COUNTED.map((each) => [each.table.path, rowCounters(keeper, each)]),
    ),
  };
}
