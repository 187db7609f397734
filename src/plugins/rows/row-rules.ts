import type { Plugin } from '../../device/plugin/api.js';
import { memo } from '../../base/util/memo.js';
import type { Schema } from '../../models/yang/schema.js';
import { indexNextLeaves } from './index-next.js';
import { inetAddressRules } from './inet-address-rules.js';
import { holdersIn } from './mib-nodes.js';
import { octetStringRules } from './octet-string-rules.js';
import { parentRows } from './parent-rows.js';
import { referenceRules } from './references.js';
import { rowPointers } from './row-pointers.js';

const plugins = new WeakMap<Schema, Plugin>();

function pluginFor(schema: Schema): Plugin {
  const holders = holdersIn(schema.root);
  const references = referenceRules(
    holders.flatMap((holder) => [...rowPointers(holder, schema), ...parentRows(holder)]),
    holders,
  );
  const nextLeaves = indexNextLeaves(schema.root, holders);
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
export function rowRules(schema: Schema): Plugin {
  return memo(plugins, schema, pluginFor);
}
