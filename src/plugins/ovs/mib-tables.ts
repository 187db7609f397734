// The tables that the switch follows, and the look-ups between them.
import type { DataNode, IndexDefinition } from '../../device/plugin/api.js';
import { NO_INDEX } from '../mpls/pointers.js';
import {
  CROSS_CONNECTS,
  FTN,
  IF,
  L3VPN,
  LSR,
  PW,
  PW_MPLS,
  TE,
  type Table,
} from '../mpls/tables.js';

export { NO_INDEX };
export {
  CROSS_CONNECTS,
  FTN_MAPS,
  FTN_RULES,
  HOPS,
  IN_SEGMENTS,
  INTERFACES,
  LABEL_STACKS,
  OUT_SEGMENTS,
  PSEUDOWIRES,
  PSEUDOWIRES_OVER_MPLS,
  RESOURCES,
  TUNNELS,
  VRF_INTERFACES,
  VRF_ROUTES,
  VRFS,
  type Table,
} from '../mpls/tables.js';

export const MODULES = [LSR, TE, FTN, L3VPN, PW, PW_MPLS, IF];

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
