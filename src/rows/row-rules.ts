import type { Plugin } from '../plugin/api.js';
import type { Schema } from '../yang/schema.js';
import { indexNextLeaves } from './index-next.js';
import { inetAddressRules } from './inet-address-rules.js';
import { holdersIn } from './mib-nodes.js';
import { octetStringRules } from './octet-string-rules.js';
import { RowPointers } from './row-pointers.js';

const plugins = new WeakMap<Schema, Plugin>();

function pluginFor(schema: Schema): Plugin {
  const holders = holdersIn(schema.root);
  const pointers = new RowPointers(schema, holders);
  const nextLeaves = indexNextLeaves(schema.root, holders);
  return {
    name: 'rows',
    indexes: [...pointers.indexes, ...nextLeaves.flatMap(({ index }) => index ?? [])],
    rules: [
      ...holders.flatMap(octetStringRules),
      ...holders.flatMap(inetAddressRules),
      ...pointers.rules,
    ],
    derive: Object.fromEntries(nextLeaves.map(({ path, derive }) => [path, derive])),
  };
}

/** What the SMI's conventions ask of the rows of every MIB. It has no state, so devices share it. */
export function rowRules(schema: Schema): Plugin {
  const plugin = plugins.get(schema) ?? pluginFor(schema);
  plugins.set(schema, plugin);
  return plugin;
}
