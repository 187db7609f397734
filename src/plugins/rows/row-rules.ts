import type { Plugin, PluginDefinition, SchemaNode } from '../../device/plugin/api.js';
import { indexNextLeaves } from './index-next.js';
import { inetAddressRules } from './inet-address-rules.js';
import { holdersIn } from './mib-nodes.js';
import { octetStringRules } from './octet-string-rules.js';
import { parentRows } from './parent-rows.js';
import { referenceRules } from './references.js';
import { rowPointers } from './row-pointers.js';

const plugins = new WeakMap<readonly SchemaNode[], PluginDefinition>();

function pluginFor(schema: readonly SchemaNode[]): PluginDefinition {
  const mibs = schema.filter(({ imports }) => imports.includes('ietf-yang-smiv2'));
  const holders = holdersIn(mibs);
  const references = referenceRules(
    holders.flatMap((holder) => [...rowPointers(holder), ...parentRows(holder)]),
    holders,
  );
  const nextLeaves = indexNextLeaves(mibs, holders);
  return {
    name: 'rows',
    indexes: [...references.indexes, ...nextLeaves.flatMap(({ index }) => index ?? [])],
    rules: [
      ...holders.flatMap(octetStringRules),
      ...holders.flatMap(inetAddressRules),
      ...references.rules,
    ],
    derive: Object.fromEntries(nextLeaves.map(({ path, derive }) => [path, derive])),
  };
}

/** What the SMI's conventions ask of the rows of every MIB. It has no state, so devices share it. */
export function rowRules(): Plugin {
  return ({ schema }) => {
    const plugin = plugins.get(schema) ?? pluginFor(schema);
    plugins.set(schema, plugin);
    return plugin;
  };
}
