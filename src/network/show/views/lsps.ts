import { octetsOfAddress } from '../../../models/yang/index.js';
import { labelPaths, LSR_TABLES, pointedKeys } from '../label-paths.js';
import type { ShownRow } from '../shown-table.js';
import { table, type MplsView } from './mpls-view.js';

const PATH_COLUMNS = [
  'inLabel',
  'inInterface',
  'operation',
  'outLabels',
  'outInterface',
  'nextHop',
];
const TUNNEL_KEYS = ['Index', 'Instance', 'IngressLSRId', 'EgressLSRId'];

const tunnelKeys = (tunnel: ShownRow) =>
  TUNNEL_KEYS.map((key) => tunnel[`mplsTunnel${key}`]).join(', ');

/** An FTN rule's range of addresses, as a prefix if it is one. */
function destinationOf({ mplsFTNDestAddrMin: first, mplsFTNDestAddrMax: last }: ShownRow): string {
  const [low, high] = [first, last].map((address) => octetsOfAddress(address ?? ''));
  if (!low || !high) return 'any';
  const [start, end] = [BigInt(`0x${low.toString('hex')}`), BigInt(`0x${high.toString('hex')}`)];
  const size = end - start + 1n;
  const isPrefix = size > 0n && (size & (size - 1n)) === 0n && start % size === 0n;
  return isPrefix
    ? `${first ?? ''}/${low.length * 8 - size.toString(2).length + 1}`
    : `${first ?? ''}-${last ?? ''}`;
}

export const labels: MplsView = {
  reads: [LSR_TABLES, { 'PW-STD-MIB': ['pwTable'] }],
  showsStaticLsps: true,
  tables(mib, staticLsps) {
    const nameOf = mib.interfaceNames();
    const wires = mib.rows('pwTable').flatMap((wire) => {
      if (wire.pwInboundLabel === undefined) return [];
      const outInterface = nameOf(wire.pwIfIndex);
      const name = `pseudowire ${[wire.pwName, wire.pwID].find(Boolean) ?? ''}`;
      const status = wire.pwOperStatus ?? wire.pwAdminStatus;
      return { inLabel: wire.pwInboundLabel, operation: 'pop', outInterface, status, name };
    });
    const paths = labelPaths(mib).map((row) => ({ ...row, name: row.crossConnect }));
    return [
      table('labels', [...PATH_COLUMNS, 'status', 'name'], [...paths, ...wires, ...staticLsps]),
    ];
  },
};

export const lsps: MplsView = {
  reads: [
    LSR_TABLES,
    { 'MPLS-TE-STD-MIB': ['mplsTunnelTable'], 'MPLS-FTN-STD-MIB': ['mplsFTNTable'] },
  ],
  showsStaticLsps: true,
  tables(mib, staticLsps) {
    const tunnels = new Map(
      mib.rows('mplsTunnelTable').map((it) => [pointedKeys(it.mplsTunnelXCPointer), it]),
    );
    const rules = mib.index('mplsFTNTable', 'mplsFTNActionPointer');
    const rows = labelPaths(mib).flatMap((path) => {
      if (path.keys === undefined) return [];
      const tunnel = tunnels.get(path.keys);
      const pointers = [`mplsXCLspId[${path.keys}]`, `mplsTunnelName[${tunnelKeys(tunnel ?? {})}]`];
      return {
        ...path,
        name: [tunnel?.mplsTunnelName, path.crossConnect].find(Boolean),
        to: tunnel?.mplsTunnelEgressLSRId,
        prefixes: pointers.flatMap((pointer) => rules(pointer).map(destinationOf)).join(' '),
      };
    });
    const columns = ['name', 'role', 'status', 'to', 'prefixes', ...PATH_COLUMNS];
    return [table('lsps', columns, [...rows, ...staticLsps])];
  },
};
