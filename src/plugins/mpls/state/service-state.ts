// LDP entities, VRFs, pseudowires and interfaces.
import type { Config, DataNode, DerivedLeaf } from '../../../device/plugin/api.js';
import { OUTER_LSP, OUTER_TUNNEL } from '../links.js';
import type { Part } from '../part.js';
import * as tables from '../tables.js';
import { ownStatus, type CurrentStatuses, type OperStatus, type Statuses } from './oper-status.js';

const { ENTITIES, VRFS, VRF_INTERFACES, PSEUDOWIRES, INTERFACES, L3VPN, scalar } = tables;

/** The rows of `table` whose keys start with those of `row`. */
const rowsUnder = (table: tables.Table, row: DataNode, config: Config) =>
  table.rowsIn(config).startingWith(...row.keys);

function countUnder(table: tables.Table, row: DataNode, config: Config): number {
  return Array.from(rowsUnder(table, row, config)).filter((each) => table.inService(each)).length;
}

/** These counts cannot be zero, by their SYNTAX. */
const components =
  (ranges: tables.Table): DerivedLeaf =>
  (entity, config) =>
    countUnder(ranges, entity, config) || undefined;

/** Being up takes a link or a peer, which only a state file or a plug-in can tell of. */
const unlessUp = (status: OperStatus) => (status === 'up' ? undefined : status);

export const interfaceStatus = (row: DataNode) =>
  unlessUp((row.text('ifAdminStatus') ?? 'up') as OperStatus);

export const pseudowireStatus = (row: DataNode) =>
  unlessUp(ownStatus(PSEUDOWIRES, row, 'pwAdminStatus'));

/** The instances of a pseudowire's tunnel that have the ends that it names. Zero is any end. */
function tunnelsOf(outer: DataNode, config: Config): DataNode[] {
  const ends = ['Lcl', 'Peer'].map((end) =>
    outer.bytes(`pwMplsOutboundTunnel${end}LSR`)?.reduce((id, octet) => id * 256 + octet, 0),
  );
  return [...OUTER_TUNNEL.targetsOf(outer, config)].filter(({ keys }) =>
    ends.every((end, at) => !end || end === keys[2 + at]),
  );
}

/** With a data plane, a pseudowire is up when its port and the LSP beneath it are. */
function carriedStatus(pseudowire: DataNode, config: Config, statuses: Statuses) {
  const isPortUp = statuses.interfaces.get(pseudowire.number('pwIfIndex') ?? 0);
  const outer = tables.PSEUDOWIRES_OVER_MPLS.rowsIn(config).get(...pseudowire.keys);
  if (isPortUp === undefined) return undefined;
  const isCarried =
    outer !== undefined &&
    (tunnelsOf(outer, config).some((tunnel) => statuses.tunnel(tunnel, config) === 'up') ||
      [...OUTER_LSP.targetsOf(outer, config)].some(
        (lsp) => statuses.crossConnect(lsp, config) === 'up',
      ) ||
      statuses.interfaces.get(outer.number('pwMplsOutboundIfIndex') ?? 0));
  return isPortUp && isCarried ? 'up' : 'lowerLayerDown';
}

/** For each interface of a VRF, whether it is up, if a data plane has said. */
const linksOf = (vrf: DataNode, config: Config, { interfaces }: Statuses) =>
  Array.from(rowsUnder(VRF_INTERFACES, vrf, config), (row) =>
    VRF_INTERFACES.inService(row) ? interfaces.get(Number(row.keys[1])) : false,
  );

function vrfStatus(vrf: DataNode, config: Config, statuses: Statuses) {
  const isEnabled = ownStatus(VRFS, vrf, 'mplsL3VpnVrfConfAdminStatus') === 'up';
  const links = isEnabled ? linksOf(vrf, config, statuses) : [];
  if (links.includes(true)) return 'up';
  return links.includes(undefined) ? undefined : 'down';
}

function activeInterfaces(vrf: DataNode, config: Config, statuses: Statuses) {
  const isKnown = statuses.interfaces.size > 0;
  return isKnown ? linksOf(vrf, config, statuses).filter(Boolean).length : undefined;
}

const entityStatus: DerivedLeaf = (entity) =>
  ENTITIES.inService(entity) && entity.text('mplsLdpEntityAdminStatus') === 'enable'
    ? 'enabled'
    : 'disabled';

export const serviceState = (now: CurrentStatuses): Part => ({
  derive: {
    [`${ENTITIES.path}/mplsLdpEntityOperStatus`]: entityStatus,
    [`${tables.ATM_ENTITIES.path}/mplsLdpEntityAtmLRComponents`]: components(tables.ATM_RANGES),
    [`${tables.FRAME_RELAY_ENTITIES.path}/mplsLdpEntityFrameRelayLRComponents`]: components(
      tables.FRAME_RELAY_RANGES,
    ),
    [scalar(L3VPN, 'mplsL3VpnScalars/mplsL3VpnConfiguredVrfs')]: (_, config) =>
      VRFS.rowsIn(config).size,
    [scalar(L3VPN, 'mplsL3VpnScalars/mplsL3VpnConnectedInterfaces')]: (_, config) =>
      VRF_INTERFACES.rowsIn(config).size,
    [`${VRFS.path}/mplsL3VpnVrfAssociatedInterfaces`]: (vrf, config) =>
      countUnder(VRF_INTERFACES, vrf, config),
    [`${VRFS.path}/mplsL3VpnVrfOperStatus`]: (vrf, config) => vrfStatus(vrf, config, now()),
    [`${VRFS.path}/mplsL3VpnVrfActiveInterfaces`]: (vrf, config) =>
      activeInterfaces(vrf, config, now()),
    [`${PSEUDOWIRES.path}/pwOperStatus`]: (row, config) =>
      pseudowireStatus(row) ?? carriedStatus(row, config, now()),
    [`${INTERFACES.path}/ifOperStatus`]: interfaceStatus,
  },
});
