import type { DataNode, Value } from '../../device/plugin/api.js';
import { Link } from './link.js';
import { joined } from './part.js';
import { crossConnectKeys, NO_INDEX, resourceKeys } from './pointers.js';
import * as tables from './tables.js';

const { CROSS_CONNECTS, TUNNELS, HOPS, FTN_MAPS, FTN_RULES } = tables;

function pathOptionOf(tunnel: DataNode): Value[] | undefined {
  const [list, option] = [tunnel.get('mplsTunnelHopTableIndex'), tunnel.get('mplsTunnelPathInUse')];
  return list && option ? [list, option] : undefined;
}

/** With a path in use, that link implies this one. */
function hopListOf(tunnel: DataNode): Value[] | undefined {
  const list = tunnel.get('mplsTunnelHopTableIndex');
  return list && !pathOptionOf(tunnel) ? [list] : undefined;
}

function byPointer(
  leaf: string,
  to: tables.Table,
  keysOf: typeof resourceKeys,
  keyCount: number,
): Link {
  return new Link(TUNNELS, leaf, to, (tunnel) => keysOf(tunnel.text(leaf)), keyCount);
}

export const IN_SEGMENT = Link.byLeaf(
  CROSS_CONNECTS,
  'mplsXCInSegmentIndex',
  tables.IN_SEGMENTS,
  NO_INDEX,
);
export const OUT_SEGMENT = Link.byLeaf(
  CROSS_CONNECTS,
  'mplsXCOutSegmentIndex',
  tables.OUT_SEGMENTS,
  NO_INDEX,
);
export const LABEL_STACK = Link.byLeaf(
  CROSS_CONNECTS,
  'mplsXCLabelStackIndex',
  tables.LABEL_STACKS,
  NO_INDEX,
);
export const CROSS_CONNECT = byPointer('mplsTunnelXCPointer', CROSS_CONNECTS, crossConnectKeys, 3);
export const RESOURCE = byPointer('mplsTunnelResourcePointer', tables.RESOURCES, resourceKeys, 1);
export const HOP_LIST = new Link(TUNNELS, 'mplsTunnelHopTableIndex', HOPS, hopListOf);
export const PATH_OPTION = new Link(TUNNELS, 'mplsTunnelHopTableIndex', HOPS, pathOptionOf, 2);

/** The column applies only with the bit mplsNonTe (RFC 5602). */
function outerLspOf(pseudowire: DataNode): Value[] | undefined {
  const index = pseudowire.get('pwMplsOutboundLsrXcIndex') ?? NO_INDEX;
  const applies = pseudowire.text('pwMplsMplsType')?.includes('mplsNonTe');
  return applies && index !== NO_INDEX ? [index] : undefined;
}

const OVER_MPLS = tables.PSEUDOWIRES_OVER_MPLS;
export const OUTER_LSP = new Link(
  OVER_MPLS,
  'pwMplsOutboundLsrXcIndex',
  CROSS_CONNECTS,
  outerLspOf,
);
export const OUTER_TUNNEL = Link.byLeaf(OVER_MPLS, 'pwMplsOutboundTunnelIndex', TUNNELS, 0);

const REQUIRED = [
  OUTER_LSP,
  OUTER_TUNNEL,
  Link.byLeaf(tables.PSEUDOWIRES, 'pwAttachedPwIndex', tables.PSEUDOWIRES, 0),
  IN_SEGMENT,
  OUT_SEGMENT,
  LABEL_STACK,
  HOP_LIST,
  PATH_OPTION,
  Link.byLeaf(FTN_MAPS, 'mplsFTNMapCurrIndex', FTN_RULES, 0),
  Link.byLeaf(FTN_MAPS, 'mplsFTNMapPrevIndex', FTN_RULES, 0),
  Link.byLeaf(tables.LSP_FECS, 'mplsLdpLspFecIndex', tables.FECS, 0),
  Link.byLeaf(tables.VRF_ROUTES, 'mplsL3VpnVrfRteXCPointer', CROSS_CONNECTS, NO_INDEX),
];

/** That a RowPointer's row exists is a rule for every MIB, so those two links are only indexed. */
export const LINKS = joined(...REQUIRED.map((link) => link.required()), {
  indexes: [CROSS_CONNECT.index, RESOURCE.index],
});
