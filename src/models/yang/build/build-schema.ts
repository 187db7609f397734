import type { Definitions } from '../definitions/definitions.js';
import { fingerprints, type Shipped } from '../modules/fingerprint.js';

import type { Schema } from '../schema.js';
import type { Statement } from '../syntax/statement.js';
import type { Parent } from '../tree/node.js';
import { bindTypes } from './bind-types.js';
import { Defaults } from './defaults.js';
import { NodeBuilder } from './node-builder.js';

/** Turns the finished tree into the schema: nodes, then leafrefs, then the defaults that need both. */
export function buildSchema(
  top: Parent,
  typedefs: readonly Statement[],
  definitions: Definitions,
  shipped: Shipped | undefined,
): Schema {
  const builder = new NodeBuilder(definitions);
  const { all, named } = definitions.modules;
  const served = [...named.values()].map(({ module }) => module);
  const schema: Schema = {
    root: builder.buildRoot(top),
    modules: all.map(({ module }) => module),
    moduleNamed: new Map(served.map((module) => [module.name, module])),
    moduleInNamespace: new Map(served.map((module) => [module.namespace, module])),
    ...fingerprints(all, shipped),
  };
  const { leaves } = builder;
  const broken = bindTypes(leaves, definitions);
  const defaults = new Defaults(schema, definitions);
  for (const typedef of typedefs) defaults.checkTypedef(typedef);
  for (const [node, leaf] of leaves) {
    if (broken.has(leaf)) continue;
    if (leaf.kind === 'leaf') leaf.default = defaults.ofLeaf(node, leaf);
    else leaf.defaults = defaults.ofLeafList(node, leaf);
  }
  return schema;
}
