import type { PluginDefinition, PluginDevice } from '../../device/plugin/api.js';
import type { FlowChange } from './flows/flow-change.js';
import { BY_IN_SEGMENT, BY_LABEL_STACK, BY_OUT_SEGMENT, MODULES } from './mib-tables.js';
import type { OvsSettings } from './ovs-settings.js';
import { switchState } from './switch-state.js';
import { SwitchKeeper } from './switch/switch-keeper.js';

/** Makes an Open vSwitch bridge forward what a device's MPLS tables say. */
export function ovsPlugin(settings: OvsSettings): (device: PluginDevice) => PluginDefinition {
  return (device): PluginDefinition<FlowChange> => {
    const keeper = new SwitchKeeper(settings, device);
    return {
      name: 'ovs',
      optionalModules: MODULES,
      subscribe: MODULES.map((module) => `/${module}:${module}`),
      indexes: [BY_IN_SEGMENT, BY_OUT_SEGMENT, BY_LABEL_STACK],
      ...switchState(keeper),
      start: ({ config }) => keeper.start(config),
      prepare: (transaction) => keeper.prepare(transaction),
      commit: ({ after }, change) => keeper.commit(after, change),
      stop: () => keeper.stop(),
    };
  };
}
