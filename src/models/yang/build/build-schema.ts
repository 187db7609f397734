import type { Mutable } from '../../../base/index.js';
import { checkDefinitions } from '../definitions/check-definitions.js';
import type { Definitions } from '../definitions/definitions.js';
import type { Findings } from '../findings-cache.js';
import { fingerprints, type Shipped } from '../modules/fingerprint.js';
import type { RootSchema, Schema } from '../schema.js';
import type { Node } from '../tree/node.js';
import type { SchemaTree } from '../tree/schema-tree.js';
import { BranchCompiler } from './branch-compiler.js';
import { TreeCheck } from './check-tree.js';

const NODES_AT_START = 10_000;

export interface BuildOptions {
  readonly shipped?: Shipped;
  readonly capabilities?: Schema['capabilities'];
  /** Past this many nodes, the rest of the schema is compiled on demand. */
  readonly nodesAtStart?: number;
}

/** Turns the tree into the schema, and finds every fault in it unless they are `known`. */
export function buildSchema(
  tree: SchemaTree,
  definitions: Definitions,
  { shipped, capabilities, nodesAtStart = NODES_AT_START }: BuildOptions,
  known: Findings | undefined,
): Schema {
  const { modules, problems } = definitions;
  const served = [...modules.named.values()].map(({ module }) => module);
  const { fingerprint, userFingerprint } =
    known ?? fingerprints(modules.all, shipped, problems.isLenient);
  const schema: Mutable<Schema> = {
    root: { kind: 'root' } as RootSchema,
    isLenient: problems.isLenient,
    isCompiledOnDemand: true,
    capabilities,
    modules: modules.all.map(({ module }) => module),
    moduleNamed: new Map(served.map((module) => [module.name, module])),
    moduleInNamespace: modules.byNamespace(),
    fingerprint,
    userFingerprint,
  };
  const compiler = new BranchCompiler(schema, definitions);
  // A fault in what nothing uses costs nothing, so a lenient load does not look for it.
  const checksUnused = !known && !problems.isLenient;
  // The shipped modules are checked by the project's tests, and not again at every start.
  const unchecked = [...tree.implemented].filter(({ parts }) =>
    parts.some(({ file }) => !shipped?.files.has(file)),
  );
  const { groupings, typedefs } = checkDefinitions(checksUnused ? unchecked : [], definitions);
  const unserved: Node[] = [];
  if (checksUnused) compiler.builder.unserved = unserved;
  compiler.compileRoot(tree.root);
  if (known) return schema;
  const check = new TreeCheck(nodesAtStart, problems);
  check.check(schema.root);
  schema.isCompiledOnDemand = check.isOverflowing;
  compiler.builder.unserved = undefined;
  for (const typedef of typedefs) compiler.defaults.checkTypedef(typedef);
  tree.checkUnused(unserved, groupings);
  return schema;
}
