import {
  concealInactive,
  keysOf,
  leafOf,
  nodeAt,
  revealInactive,
  withNodeAt,
  type Branch,
  type List,
  type Path,
} from '../../data/index.js';
import { augmentingColumns } from '../../models/mib/index.js';
import type { Paced } from '../../base/index.js';
import {
  derivesFrom,
  type BranchSchema,
  type LeafSchema,
  type ListSchema,
} from '../../models/yang/index.js';

const ROWS_PER_YIELD = 256;

function pathTo(schema: BranchSchema): Path {
  return schema.kind === 'container' ? [...pathTo(schema.parent), { schema }] : [];
}

function tablesIn(parent: BranchSchema): ListSchema[] {
  return parent.children.flatMap((child) => {
    if (!child.config) return [];
    return child.kind === 'container' ? tablesIn(child) : child.kind === 'list' ? [child] : [];
  });
}

function storageTypesOf(list: ListSchema): LeafSchema[] {
  return list.children
    .filter((child) => child.kind === 'leaf')
    .filter(({ config, type }) => config && derivesFrom(type, 'SNMPv2-TC', 'StorageType'));
}

/** What a copy to `startup` keeps: all but the rows whose StorageType is `volatile` (RFC 2579). */
export function* withoutVolatileRows(root: Branch): Paced<Branch> {
  const all = revealInactive(root);
  let [kept, rows] = [concealInactive(all), 0];
  for (const list of tablesIn(root.schema)) {
    const above = pathTo(list.parent);
    const entries = nodeAt(all, [...above, { schema: list }]) as List | undefined;
    // Last to first, so that a row's own column, which takes the whole entry, has the last word.
    for (const storageType of storageTypesOf(list).reverse()) {
      const below = augmentingColumns(storageType)?.map((schema) => [{ schema }]) ?? [[]];
      for (const row of entries?.values() ?? []) {
        if (leafOf(row, storageType) === 'volatile') {
          const path = [...above, { schema: list, keys: keysOf(row) }];
          for (const steps of below) kept = withNodeAt(kept, [...path, ...steps], undefined);
        }
        if (++rows % ROWS_PER_YIELD === 0) yield;
      }
    }
  }
  return kept;
}
