// Configured interfaces appear in the state of OpenConfig and of ietf-interfaces, as on a router.
import type { DataNode, DerivedTable, Plugin, PluginDevice } from '../../device/plugin/api.js';

const INTERFACE_MODULES = ['ietf-interfaces', 'openconfig-interfaces'];

const IETF = '/ietf-interfaces:interfaces/interface';
/** The separate state tree of RFC 7223, which routers still serve. */
const IETF_STATE = '/ietf-interfaces:interfaces-state/interface';
const OPENCONFIG = '/openconfig-interfaces:interfaces/interface';

/** There is no link to watch, so an interface is up whenever it is enabled. */
function statusOf(node: DataNode | undefined): 'up' | 'down' {
  return node?.get('enabled') === false ? 'down' : 'up';
}

function ietfStateTable(
  device: PluginDevice,
  from: string,
  settingsOf: (row: DataNode) => DataNode | undefined,
): DerivedTable {
  const isServed = (leaf: string) => device.serves(`${IETF_STATE}/${leaf}`);
  const leaves = ['name', 'type', 'admin-status', 'oper-status'].filter(isServed);
  return {
    from,
    row(row) {
      const [settings, name] = [settingsOf(row), row.get('name')];
      const valueOf = (leaf: string) =>
        leaf === 'type' ? settings?.get(leaf) : statusOf(settings);
      return Object.fromEntries(leaves.map((it) => [it, it === 'name' ? name : valueOf(it)]));
    },
  };
}

export const ietfInterfaceState: Plugin = (device) => ({
  name: 'ietf-interfaces',
  optionalModules: INTERFACE_MODULES,
  subscribe: [],
  derive: { [`${IETF}/admin-status`]: statusOf, [`${IETF}/oper-status`]: statusOf },
  tables: { [IETF_STATE]: ietfStateTable(device, IETF, (row) => row) },
});

export const openconfigInterfaceState: Plugin = (device) => {
  const configOf = (row: DataNode | undefined) => row?.container('config');
  const portStatus = (state: DataNode) => statusOf(configOf(state.parent));
  const subinterfaceStatus = (state: DataNode) =>
    statusOf(configOf(state.parent?.parent?.parent)) === 'up'
      ? portStatus(state)
      : 'lower_layer_down';
  const subinterface = `${OPENCONFIG}/subinterfaces/subinterface`;
  return {
    name: 'openconfig',
    optionalModules: INTERFACE_MODULES,
    subscribe: [],
    derive: {
      [`${OPENCONFIG}/state/admin-status`]: (state) => portStatus(state).toUpperCase(),
      [`${OPENCONFIG}/state/oper-status`]: (state) => portStatus(state).toUpperCase(),
      [`${subinterface}/state/admin-status`]: (state) => portStatus(state).toUpperCase(),
      [`${subinterface}/state/oper-status`]: (state) => subinterfaceStatus(state).toUpperCase(),
    },
    tables: { [IETF_STATE]: ietfStateTable(device, OPENCONFIG, configOf) },
  };
};
