import {
  ietfInterfaceState,
  mplsPlugin,
  openconfigInterfaceState,
  ovsPlugin,
  rowRules,
  type OvsSettings,
} from '../plugins/index.js';
import type { Plugin } from '../device/plugin/api.js';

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
