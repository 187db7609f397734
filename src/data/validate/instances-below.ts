import type { DataSchema } from '../../models/yang/index.js';
import type { DataNode } from '../xpath/data-node.js';
import type { Tree } from '../xpath/plan.js';

/** The nodes at the end of `way` down from `node`, and undefined for each one passed on the way. */
export function* instancesBelow(
  node: DataNode,
  way: readonly DataSchema[],
  tree: Tree,
  depth = 0,
): Iterable<DataNode | undefined> {
  const schema = way[depth];
  yield schema ? undefined : node;
  for (const child of schema ? tree.instances(node, schema) : []) {
    yield* instancesBelow(child, way, tree, depth + 1);
  }
}
