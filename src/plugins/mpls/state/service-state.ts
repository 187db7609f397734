// LDP entities, VRFs, pseudowires and interfaces.
import type { Config, DataNode, DerivedLeaf } from '../../../device/plugin/api.js';
import { firstOf, type Part } from '../part.js';
import * as tables from '../tables.js';
import { ownStatus, type OperStatus } from './oper-status.js';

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

const vrfStatus: DerivedLeaf = (vrf, config) => {
  const mayBeUp = ownStatus(VRFS, vrf, 'mplsL3VpnVrfConfAdminStatus') === 'up';
  return mayBeUp && firstOf(rowsUnder(VRF_INTERFACES, vrf, config)) ? undefined : 'down';
};

const entityStatus: DerivedLeaf = (entity) =>
  ENTITIES.inService(entity) && entity.text('mplsLdpEntityAdminStatus') === 'enable'
    ? 'enabled'
    : 'disabled';

export const SERVICE_STATE: Part = {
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
    [`${VRFS.path}/mplsL3VpnVrfOperStatus`]: vrfStatus,
    [`${PSEUDOWIRES.path}/pwOperStatus`]: pseudowireStatus,
    [`${INTERFACES.path}/ifOperStatus`]: interfaceStatus,
  },
};
