import { memo, type Paced } from '../../../base/index.js';
import type { ListSchema } from '../../../models/yang/index.js';
import type { IndexDefinition, Value } from '../api.js';
import { requireSynchronous } from '../plugin-watchdog.js';
import type { Route } from '../schema-paths.js';
import {
  isShared,
  type NodeChange,
  type Roots,
  ROWS_PER_YIELD,
  stepsOf,
  unsharedNodes,
} from '../views/changed-nodes.js';
import type { NodeView } from '../views/node-view.js';
import { isValue } from '../views/typed-value.js';
import { entryFor, type IndexEntry, type IndexTree, indexTreeOf } from './index-tree.js';

/** One index, as it is in one snapshot. */
export interface IndexVersion {
  readonly definition: IndexDefinition;
  readonly route: Route<ListSchema>;
  readonly tree: IndexTree;
}

/** One index on its way to the next snapshot. */
interface Update {
  readonly position: number;
  readonly version: IndexVersion;
  /** An empty index is made from all its entries at once, which wait here. */
  readonly entries: IndexEntry[] | undefined;
}

/** `versions`, which are those of `before`, for `after`. A row whose key throws is left out. */
export function* updateIndexes(
  versions: readonly IndexVersion[],
  roots: Roots,
  onFailure: (thrown: unknown) => void,
): Paced<readonly IndexVersion[]> {
  const updated = versions.slice();
  // The indexes of one list share a walk over its changed rows.
  const changed = new Map<ListSchema, { route: Route<ListSchema>; updates: Update[] }>();
  versions.forEach(({ definition, route, tree }, position) => {
    if (isShared(route, roots.before.branch, roots.after.branch)) return;
    const entries = tree.isEmpty ? [] : undefined;
    const version = (updated[position] = {
      definition,
      route,
      tree: entries ? tree : tree.clone(),
    });
    const { updates } = memo(changed, route.target, () => ({ route, updates: [] }));
    updates.push({ position, version, entries });
  });
  for (const { route, updates } of changed.values()) {
    const changes = unsharedNodes(stepsOf(route), roots)[Symbol.iterator]();
    while (updateSomeRows(updates, changes, onFailure)) yield;
    for (const { position, version, entries } of updates) {
      if (entries?.length) updated[position] = { ...version, tree: yield* indexTreeOf(entries) };
    }
  }
  return updated;
}

/** False once there are no more. */
function updateSomeRows(
  updates: readonly Update[],
  changes: Iterator<NodeChange>,
  onFailure: (thrown: unknown) => void,
): boolean {
  for (let rows = 0; rows < ROWS_PER_YIELD; rows++) {
    const change = changes.next();
    if (change.done) return false;
    for (const update of updates) updateRow(update, change.value, onFailure);
  }
  return true;
}

function updateRow(
  { version: { definition, route, tree }, entries }: Update,
  { before, after }: NodeChange,
  onFailure: (thrown: unknown) => void,
): void {
  const oldKey = before && !entries && keyOf(definition, before);
  if (oldKey) tree.delete(entryFor(oldKey, before, route.crossesList));
  const newKey = after && keyOf(definition, after, onFailure);
  if (!newKey) return;
  const entry = entryFor(newKey, after, route.crossesList);
  if (entries) entries.push(entry);
  else tree.set(entry, undefined);
}

function keyOf(
  definition: IndexDefinition,
  row: NodeView,
  onFailure?: (thrown: unknown) => void,
): readonly Value[] | undefined {
  try {
    const key: unknown = definition.key(row);
    if (key === undefined) return undefined;
    if (Array.isArray(key) && key.every(isValue)) return key;
    if (Array.isArray(key) && key.includes(undefined)) return undefined;
    requireSynchronous(key);
    throw new TypeError(`the key of an index over ${definition.list} must be an array of values`);
  } catch (thrown) {
    onFailure?.(thrown);
    return undefined;
  }
}
