// Tells which of a device's MIB rows are a plan's.
import { memo } from '../../../../base/index.js';
import { Rows } from '../../rows/rows.js';
import type { Row, Table } from '../../rows/table.js';
import type { Ownership } from '../router.js';
import * as tables from './tables.js';
import { indexText } from './values.js';

/** The tables whose first key is the `id` of a forwarding entry. */
export const TABLES_BY_ID: readonly Table[] = [
  tables.IN_SEGMENTS,
  tables.OUT_SEGMENTS,
  tables.CROSS_CONNECTS,
  tables.LABEL_STACKS,
];

export const idOf = ({ keys: [first = ''] }: Table, row: Row): string => indexText(row[first]);

export function ownedRows(held: Rows, { owner, manages }: Ownership): Rows {
  const owned = new Rows();
  const take = (table: Table, isOwned: (row: Row) => boolean): Row[] => {
    const rows = held.all(table).filter(isOwned);
    for (const row of rows) owned.add(table, row);
    return rows;
  };
  const isMarked = (column: string) => (row: Row) => owner.serviceIn(row[column]) !== undefined;
  const valuesOf = (rows: Row[], column: string) => new Set(rows.map((row) => row[column]));

  const verdicts = new Map<string | undefined, boolean>();
  const isOwnedIndex = (index: string | undefined): boolean => {
    const section = owner.sectionOf(indexText(index));
    return section !== undefined && manages[section];
  };
  for (const table of TABLES_BY_ID) {
    const [column = ''] = table.keys;
    take(table, (row) => memo(verdicts, row[column], isOwnedIndex));
  }
  if (manages.lsps) {
    // A tunnel, its hop list and its resource row share one number.
    const tunnels = take(tables.TUNNELS, isMarked('mplsTunnelDescr'));
    const firstHops = held.all(tables.HOPS).filter(isMarked('mplsTunnelHopPathOptionName'));
    const numbers = valuesOf(tunnels, 'mplsTunnelIndex');
    for (const hop of firstHops) numbers.add(hop.mplsTunnelHopListIndex);
    take(
      tables.HOPS,
      (row) => numbers.has(row.mplsTunnelHopListIndex) && row.mplsTunnelHopPathOptionIndex === '1',
    );
    take(tables.RESOURCES, (row) => numbers.has(row.mplsTunnelResourceIndex));
    const rules = valuesOf(take(tables.FTN_RULES, isMarked('mplsFTNDescr')), 'mplsFTNIndex');
    take(
      tables.FTN_MAPS,
      (row) => row.mplsFTNMapIndex === '0' && rules.has(row.mplsFTNMapCurrIndex),
    );
  }
  if (manages.pseudowires) {
    const wires = valuesOf(take(tables.PSEUDOWIRES, isMarked('pwDescr')), 'pwIndex');
    take(tables.PSEUDOWIRE_TUNNELS, (row) => wires.has(row.pwIndex));
  }
  if (manages.vrfs) {
    const vrfs = take(tables.VRFS, isMarked('mplsL3VpnVrfDescription'));
    const names = valuesOf(vrfs, 'mplsL3VpnVrfName');
    // An interface, with its local routes, is the plan's if one of the plan's labels leads to it.
    const labelled = owned
      .all(tables.OUT_SEGMENTS)
      .filter((row) => owner.sectionOf(indexText(row.mplsOutSegmentIndex)) === 'vrfs');
    const ports = valuesOf(labelled, 'mplsOutSegmentInterface');
    const inVrf = (row: Row): boolean => names.has(row.mplsL3VpnVrfName);
    take(tables.VRF_TARGETS, isMarked('mplsL3VpnVrfRTDescr'));
    take(tables.VRF_INTERFACES, (row) => inVrf(row) && ports.has(row.mplsL3VpnIfConfIndex));
    take(tables.VRF_ROUTES, (row) =>
      row.mplsL3VpnVrfRteInetCidrType === 'local'
        ? inVrf(row) && ports.has(row.mplsL3VpnVrfRteInetCidrIfIndex)
        : owner.sectionOf(indexText(row.mplsL3VpnVrfRteXCPointer)) === 'vrfs',
    );
  }
  return owned;
}
