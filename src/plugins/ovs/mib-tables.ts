// The tables that the switch follows, and the look-ups between them.
import type { Config, DataNode, IndexDefinition, Rows, Value } from '../../device/plugin/api.js';

export class Table {
  readonly path: string;

  constructor(
    readonly module: string,
    stem: string,
    private readonly noun: string,
    private readonly rowStatus = `${stem}RowStatus`,
  ) {
    this.path = `/${module}:${module}/${stem}Table/${stem}Entry`;
  }

  rowsIn(config: Config): Rows {
    return config.list(this.path);
  }

  inService(row: DataNode): boolean {
    return row.text(this.rowStatus) !== 'notInService';
  }

  /** The rows in service whose keys start so, in key order. */
  active(config: Config, ...keys: readonly Value[]): DataNode[] {
    const rows = keys.length > 0 ? this.rowsIn(config).startingWith(...keys) : this.rowsIn(config);
    return [...rows].filter((row) => this.inService(row));
  }

  describe({ readableKeys }: DataNode): string {
    return `${this.noun} ${readableKeys.join('/')}`;
  }
}

const [LSR, TE, FTN] = ['MPLS-LSR-STD-MIB', 'MPLS-TE-STD-MIB', 'MPLS-FTN-STD-MIB'];
const [L3VPN, PW, PW_MPLS, IF] = ['MPLS-L3VPN-STD-MIB', 'PW-STD-MIB', 'PW-MPLS-STD-MIB', 'IF-MIB'];
export const MODULES = [LSR, TE, FTN, L3VPN, PW, PW_MPLS, IF];

export const IN_SEGMENTS = new Table(LSR, 'mplsInSegment', 'in-segment');
export const OUT_SEGMENTS = new Table(LSR, 'mplsOutSegment', 'out-segment');
export const CROSS_CONNECTS = new Table(LSR, 'mplsXC', 'cross-connect');
export const LABEL_STACKS = new Table(LSR, 'mplsLabelStack', 'label stack');
export const TUNNELS = new Table(TE, 'mplsTunnel', 'tunnel');
export const HOPS = new Table(TE, 'mplsTunnelHop', 'hop');
export const RESOURCES = new Table(TE, 'mplsTunnelResource', 'resource row');
export const FTN_RULES = new Table(FTN, 'mplsFTN', 'FTN rule');
export const FTN_MAPS = new Table(FTN, 'mplsFTNMap', 'FTN mapping');
export const VRFS = new Table(L3VPN, 'mplsL3VpnVrf', 'VRF', 'mplsL3VpnVrfConfRowStatus');
export const VRF_INTERFACES = new Table(L3VPN, 'mplsL3VpnIfConf', 'VRF interface');
export const VRF_ROUTES = new Table(
  L3VPN,
  'mplsL3VpnVrfRte',
  'VRF route',
  'mplsL3VpnVrfRteInetCidrStatus',
);
export const PSEUDOWIRES = new Table(PW, 'pw', 'pseudowire');
export const PSEUDOWIRES_OVER_MPLS = new Table(PW_MPLS, 'pwMpls', 'pseudowire');
export const INTERFACES = new Table(IF, 'if', 'interface');

/** The reserved MplsIndexType value, the single octet 0x00. */
export const NO_INDEX = 'AA==';

function crossConnectsBy(leaf: string): IndexDefinition {
  const key = (row: DataNode) => (row.get(leaf) === NO_INDEX ? undefined : [row.get(leaf)]);
  return { list: CROSS_CONNECTS.path, key };
}

export const BY_IN_SEGMENT = crossConnectsBy('mplsXCInSegmentIndex');
export const BY_OUT_SEGMENT = crossConnectsBy('mplsXCOutSegmentIndex');
export const BY_LABEL_STACK = crossConnectsBy('mplsXCLabelStackIndex');

/** A row without an admin status is meant to be up. */
export const isEnabled = (row: DataNode, leaf: string): boolean =>
  (row.text(leaf) ?? 'up') === 'up';

/** The keys of the row of `table` that a RowPointer names. */
export function keysPointedAt(row: DataNode, leaf: string, table: Table) {
  const target = row.pointsTo(leaf);
  return target?.list.path === table.path ? target.keys : undefined;
}
