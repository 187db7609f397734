import type { Work } from '../../../base/work/work.js';
import type { ListSchema } from '../../../models/yang/schema.js';
import type { IndexDefinition, Value } from '../api.js';
import { requireSynchronous } from '../plugin-watchdog.js';
import type { Route } from '../schema-paths.js';
import {
  isShared,
  type Roots,
  ROWS_PER_YIELD,
  stepsOf,
  unsharedNodes,
} from '../views/changed-nodes.js';
import type { NodeView } from '../views/node-view.js';
import { isValue } from '../views/typed-value.js';
import { entryFor, type IndexTree } from './index-tree.js';

/** One index, as it is in one snapshot. */
export interface IndexVersion {
  readonly definition: IndexDefinition;
  readonly route: Route<ListSchema>;
  readonly tree: IndexTree;
}

/** `versions`, which are those of `before`, for `after`. A row whose key throws is left out. */
export function* updateIndexes(
  versions: readonly IndexVersion[],
  roots: Roots,
  onFailure: (thrown: unknown) => void,
): Work<readonly IndexVersion[]> {
  const updated = versions.slice();
  for (const [position, version] of versions.entries()) {
    const { definition, route } = version;
    if (isShared(route, roots.before.branch, roots.after.branch)) continue;
    const tree = version.tree.clone();
    let rows = 0;
    for (const { before, after } of unsharedNodes(stepsOf(route), roots)) {
      const oldKey = before && keyOf(definition, before);
      if (oldKey) tree.delete(entryFor(oldKey, before, route.crossesList));
      const newKey = after && keyOf(definition, after, onFailure);
      if (newKey) tree.set(entryFor(newKey, after, route.crossesList), undefined);
      if (++rows % ROWS_PER_YIELD === 0) yield;
    }
    updated[position] = { definition, route, tree };
  }
  return updated;
}

function keyOf(
  definition: IndexDefinition,
  row: NodeView,
  onFailure?: (thrown: unknown) => void,
): readonly Value[] | undefined {
  try {
    const key = requireSynchronous(definition.key(row));
    if (key === undefined) return undefined;
    const parts: unknown = key;
    if (Array.isArray(parts) && parts.every(isValue)) return parts;
    if (Array.isArray(parts) && parts.includes(undefined)) return undefined;
    throw new TypeError(`the key of an index over ${definition.list} must be an array of values`);
  } catch (thrown) {
    onFailure?.(thrown);
    return undefined;
  }
}
