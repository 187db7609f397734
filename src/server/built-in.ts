import { mplsPlugin } from '../mpls/mpls-plugin.js';
import type { Plugin } from '../plugin/api.js';
import { rowRules } from '../rows/row-rules.js';
import type { Schema } from '../yang/schema.js';

/** The plug-ins that every device has, made for one device. */
export function builtInPlugins(schema: Schema): Plugin[] {
  return [rowRules(schema), mplsPlugin()];
}
