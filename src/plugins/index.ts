// The built-in plug-ins. Other parts import it from here.
export { mplsPlugin } from './mpls/mpls-plugin.js';
export { ietfInterfaceState, openconfigInterfaceState } from './openconfig/interface-state.js';
export { ovsPlugin } from './ovs/ovs-plugin.js';
export type { OvsSettings } from './ovs/ovs-settings.js';
export { rowRules } from './rows/row-rules.js';
