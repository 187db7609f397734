import type { Config, DataNode, Rows, Value } from '../../device/plugin/api.js';

/** A table of a MIB module. */
export class Table {
  readonly path: string;

  constructor(
    readonly module: string,
    /** What the names of its table and entry start with. */
    stem: string,
    /** What a message calls one of its rows. */
    readonly noun: string,
    private readonly rowStatus = `${stem}RowStatus`,
  ) {
    this.path = `/${module}:${module}/${stem}Table/${stem}Entry`;
  }

  rowsIn(config: Config): Rows {
    return config.list(this.path);
  }

  /** A row that is not in service clashes with nothing, and what uses it is down. */
  inService(row: DataNode): boolean {
    return row.text(this.rowStatus) !== 'notInService';
  }

  /** The rows in service whose keys start so, in key order. */
  active(config: Config, ...keys: readonly Value[]): DataNode[] {
    const rows = keys.length > 0 ? this.rowsIn(config).startingWith(...keys) : this.rowsIn(config);
    return [...rows].filter((row) => this.inService(row));
  }

  /** Such as `in-segment 2` or `VRF blue`. */
  describe({ readableKeys }: DataNode): string {
    return `${this.noun} ${readableKeys.join('/')}`;
  }
}

export const scalar = (module: string, path: string): string => `/${module}:${module}/${path}`;

export const LSR = 'MPLS-LSR-STD-MIB';
export const TE = 'MPLS-TE-STD-MIB';
export const LDP = 'MPLS-LDP-STD-MIB';
export const FTN = 'MPLS-FTN-STD-MIB';
export const L3VPN = 'MPLS-L3VPN-STD-MIB';
export const IF = 'IF-MIB';
export const CISCO_TE = 'CISCO-IETF-MPLS-TE-EXT-STD-03-MIB';
const GENERIC = 'MPLS-LDP-GENERIC-STD-MIB';
const ATM = 'MPLS-LDP-ATM-STD-MIB';
const FRAME_RELAY = 'MPLS-LDP-FRAME-RELAY-STD-MIB';
export const PW = 'PW-STD-MIB';
export const PW_MPLS = 'PW-MPLS-STD-MIB';

export const MODULES = [
  LSR,
  TE,
  LDP,
  GENERIC,
  ATM,
  FRAME_RELAY,
  FTN,
  L3VPN,
  PW,
  PW_MPLS,
  IF,
  CISCO_TE,
];

export const IN_SEGMENTS = new Table(LSR, 'mplsInSegment', 'in-segment');
export const OUT_SEGMENTS = new Table(LSR, 'mplsOutSegment', 'out-segment');
export const CROSS_CONNECTS = new Table(LSR, 'mplsXC', 'cross-connect');
export const LABEL_STACKS = new Table(LSR, 'mplsLabelStack', 'label stack');
export const TUNNELS = new Table(TE, 'mplsTunnel', 'tunnel');
export const HOPS = new Table(TE, 'mplsTunnelHop', 'hop list');
export const RESOURCES = new Table(TE, 'mplsTunnelResource', 'resource row');
export const ENTITIES = new Table(LDP, 'mplsLdpEntity', 'LDP entity');
export const FECS = new Table(LDP, 'mplsFec', 'FEC');
export const LSP_FECS = new Table(LDP, 'mplsLdpLspFec', 'LSP-to-FEC row');
export const GENERIC_RANGES = new Table(GENERIC, 'mplsLdpEntityGenericLR', 'label range');
export const ATM_ENTITIES = new Table(ATM, 'mplsLdpEntityAtm', 'ATM entity');
export const ATM_RANGES = new Table(ATM, 'mplsLdpEntityAtmLR', 'ATM label range');
export const FRAME_RELAY_ENTITIES = new Table(
  FRAME_RELAY,
  'mplsLdpEntityFrameRelay',
  'Frame Relay entity',
);
export const FRAME_RELAY_RANGES = new Table(FRAME_RELAY, 'mplsLdpEntityFrameRelayLR', 'DLCI range');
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
export const INTERFACE_STACK = new Table(IF, 'ifStack', 'interface layering', 'ifStackStatus');
export const CISCO_NODES = new Table(CISCO_TE, 'cmplsNodeConfig', 'node');
