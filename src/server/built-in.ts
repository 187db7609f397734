import { mplsPlugin } from '../plugins/mpls/mpls-plugin.js';
import type { Plugin } from '../device/plugin/api.js';
import {
  ietfInterfaceState,
  openconfigInterfaceState,
} from '../plugins/openconfig/interface-state.js';
import { ovsPlugin } from '../plugins/ovs/ovs-plugin.js';
import type { OvsSettings } from '../plugins/ovs/ovs-settings.js';
import { rowRules } from '../plugins/rows/row-rules.js';

/** The server's own plug-ins, made for one device. */
export function builtInPlugins(ovs?: OvsSettings): Plugin[] {
  return [
    rowRules(),
    mplsPlugin(),
    ...(ovs ? [ovsPlugin(ovs)] : []),
    ietfInterfaceState,
    openconfigInterfaceState,
  ];
}
