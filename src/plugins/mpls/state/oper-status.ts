// The operational status that admin status, the rows in service and the links imply.
import type { Config, DataNode } from '../../../device/plugin/api.js';
import type { Link } from '../link.js';
import * as links from '../links.js';
import { firstOf } from '../part.js';
import { ZERO_DOT_ZERO } from '../pointers.js';
import { CROSS_CONNECTS, TUNNELS, type Table } from '../tables.js';

export type OperStatus = 'up' | 'down' | 'testing' | 'unknown';

export const CROSS_CONNECT_NEEDS: readonly Link[] = [
  links.IN_SEGMENT,
  links.OUT_SEGMENT,
  links.LABEL_STACK,
];

/** Besides its cross-connect. */
export const TUNNEL_NEEDS: readonly Link[] = [links.RESOURCE, links.HOP_LIST, links.PATH_OPTION];

const SEGMENT_INTERFACES = [
  [links.IN_SEGMENT, 'mplsInSegmentInterface'],
  [links.OUT_SEGMENT, 'mplsOutSegmentInterface'],
] as const;

/** What a row says of itself. One that has no admin status is meant to be up. */
export function ownStatus(table: Table, row: DataNode, adminLeaf: string): OperStatus {
  return table.inService(row) ? ((row.text(adminLeaf) ?? 'up') as OperStatus) : 'down';
}

function hasAll(row: DataNode, needs: readonly Link[], config: Config): boolean {
  for (const link of needs) {
    for (const target of link.targetsOf(row, config)) if (!link.to.inService(target)) return false;
  }
  return true;
}

export const ownCrossConnectStatus = (row: DataNode) =>
  ownStatus(CROSS_CONNECTS, row, 'mplsXCAdminStatus');

export const ownTunnelStatus = (row: DataNode) => ownStatus(TUNNELS, row, 'mplsTunnelAdminStatus');

/** The statuses of rows, given what a data plane has last said of the interfaces. */
export class Statuses {
  readonly hasLinkDown: boolean;

  /** By ifIndex, whether the interface is up. Empty without a data plane. */
  constructor(readonly interfaces: ReadonlyMap<number, boolean> = new Map()) {
    this.hasLinkDown = [...interfaces.values()].includes(false);
  }

  readonly crossConnect = (row: DataNode, config: Config): OperStatus =>
    hasAll(row, CROSS_CONNECT_NEEDS, config) && !this.lacksLink(row, config)
      ? ownCrossConnectStatus(row)
      : 'down';

  /** Nothing is signalled, so a tunnel has the LSP that its pointer names, or none. */
  readonly tunnel = (tunnel: DataNode, config: Config): OperStatus => {
    const own = hasAll(tunnel, TUNNEL_NEEDS, config) ? ownTunnelStatus(tunnel) : 'down';
    if (own !== 'up') return own;
    const crossConnect = firstOf(links.CROSS_CONNECT.targetsOf(tunnel, config));
    if (crossConnect) return this.crossConnect(crossConnect, config) === 'up' ? 'up' : 'down';
    return tunnel.text('mplsTunnelXCPointer') === ZERO_DOT_ZERO ? 'down' : 'unknown';
  };

  private lacksLink(crossConnect: DataNode, config: Config): boolean {
    return (
      this.hasLinkDown &&
      SEGMENT_INTERFACES.some(([link, leaf]) => {
        const ifIndex = firstOf(link.targetsOf(crossConnect, config))?.number(leaf);
        return this.interfaces.get(ifIndex ?? 0) === false;
      })
    );
  }
}

/** Gives a device's statuses as they are now. */
export type CurrentStatuses = () => Statuses;
