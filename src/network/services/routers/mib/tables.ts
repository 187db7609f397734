// The MIB tables that services use, with the columns that decide where a packet goes.
import { table, type Table } from '../../rows/table.js';

/** `stem` starts the names of the table, its entry and, unless they start with `/`, its columns. */
function mibTable(module: string, stem: string, keys: string, columns: string): Table {
  const names = (list: string): string[] =>
    list.split(/\s+/).map((name) => (name.startsWith('/') ? name.slice(1) : stem + name));
  const path = `${module}/${stem}Table/${stem}Entry`;
  return table(`urn:ietf:params:xml:ns:yang:smiv2:${module}`, path, names(keys), names(columns));
}

export const LSR = 'MPLS-LSR-STD-MIB';
export const TE = 'MPLS-TE-STD-MIB';
export const FTN = 'MPLS-FTN-STD-MIB';
export const PW = 'PW-STD-MIB';
export const PW_MPLS = 'PW-MPLS-STD-MIB';
export const L3VPN = 'MPLS-L3VPN-STD-MIB';

/** The reserved MplsIndexType value, the single octet 0x00. */
export const NO_INDEX = 'AA==';

export const INTERFACES = mibTable('IF-MIB', 'if', 'Index', 'AdminStatus OperStatus Name Descr');

export const IN_SEGMENTS = mibTable(
  LSR,
  'mplsInSegment',
  'Index',
  'Interface Label NPop=1 RowStatus=active',
);
export const OUT_SEGMENTS = mibTable(
  LSR,
  'mplsOutSegment',
  'Index',
  'Interface PushTopLabel=true TopLabel=0 NextHopAddrType NextHopAddr RowStatus=active',
);
export const CROSS_CONNECTS = mibTable(
  LSR,
  'mplsXC',
  'Index InSegmentIndex OutSegmentIndex',
  'LabelStackIndex RowStatus=active AdminStatus=up',
);
export const LABEL_STACKS = mibTable(
  LSR,
  'mplsLabelStack',
  'Index LabelIndex',
  'Label RowStatus=active',
);

export const TUNNELS = mibTable(
  TE,
  'mplsTunnel',
  'Index Instance IngressLSRId EgressLSRId',
  `Name Descr Role=head XCPointer=0.0 ResourcePointer=0.0 HopTableIndex=0 PathInUse=0
   AdminStatus RowStatus=active`,
);
export const HOPS = mibTable(
  TE,
  'mplsTunnelHop',
  'ListIndex PathOptionIndex Index',
  'AddrType=ipv4 IpAddr=AAAAAA== IpPrefixLen=32 Type PathOptionName RowStatus=active',
);
export const RESOURCES = mibTable(
  TE,
  'mplsTunnelResource',
  'Index',
  'MaxRate MeanRate RowStatus=active',
);

export const FTN_RULES = mibTable(
  FTN,
  'mplsFTN',
  'Index',
  'RowStatus=active Descr Mask AddrType DestAddrMin DestAddrMax ActionType ActionPointer',
);
export const FTN_MAPS = mibTable(
  FTN,
  'mplsFTNMap',
  'Index PrevIndex CurrIndex',
  'RowStatus=active',
);

export const PSEUDOWIRES = mibTable(
  PW,
  'pw',
  'Index',
  `Type Owner PsnType PeerAddrType=ipv4 PeerAddr IfIndex=0 ID OutboundLabel InboundLabel Name
   Descr AdminStatus RowStatus=active`,
);
export const PSEUDOWIRE_TUNNELS = mibTable(
  PW_MPLS,
  'pwMpls',
  '/pwIndex',
  `MplsType=mplsNonTe OutboundLsrXcIndex OutboundTunnelIndex OutboundTunnelLclLSR
   OutboundTunnelPeerLSR OutboundIfIndex`,
);

export const VRFS = mibTable(
  L3VPN,
  'mplsL3VpnVrf',
  'Name',
  'Description RD ConfRowStatus=active ConfAdminStatus',
);
export const VRF_INTERFACES = mibTable(
  L3VPN,
  'mplsL3VpnIfConf',
  '/mplsL3VpnVrfName Index',
  'RowStatus=active',
);
export const VRF_TARGETS = mibTable(
  L3VPN,
  'mplsL3VpnVrfRT',
  '/mplsL3VpnVrfName Index Type',
  '/mplsL3VpnVrfRT Descr RowStatus=active',
);
export const VRF_ROUTES = mibTable(
  L3VPN,
  'mplsL3VpnVrfRte',
  `/mplsL3VpnVrfName InetCidrDestType InetCidrDest InetCidrPfxLen InetCidrPolicy
   InetCidrNHopType InetCidrNextHop`,
  'InetCidrIfIndex=0 InetCidrType=other XCPointer InetCidrStatus=active',
);

export const LDP_LABEL_RANGES = mibTable(
  'MPLS-LDP-GENERIC-STD-MIB',
  'mplsLdpEntityGenericLR',
  '/mplsLdpEntityLdpId /mplsLdpEntityIndex Min Max',
  'RowStatus=active',
);

export const TABLES = [
  ...[INTERFACES, IN_SEGMENTS, OUT_SEGMENTS, CROSS_CONNECTS, LABEL_STACKS],
  ...[TUNNELS, HOPS, RESOURCES, FTN_RULES, FTN_MAPS, PSEUDOWIRES, PSEUDOWIRE_TUNNELS],
  ...[VRFS, VRF_INTERFACES, VRF_TARGETS, VRF_ROUTES, LDP_LABEL_RANGES],
];
