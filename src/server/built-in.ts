import { mplsPlugin } from '../plugins/mpls/mpls-plugin.js';
import type { Plugin } from '../device/plugin/api.js';
import {
  ietfInterfaceState,
  openconfigInterfaceState,
} from '../plugins/openconfig/interface-state.js';
import { rowRules } from '../plugins/rows/row-rules.js';

/** The plug-ins that every device has, made for one device. */
export function builtInPlugins(): Plugin[] {
  return [rowRules(), mplsPlugin(), ietfInterfaceState, openconfigInterfaceState];
}
