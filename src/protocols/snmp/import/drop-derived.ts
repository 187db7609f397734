import { leafOf, nodeAt, type Branch } from '../../../data/index.js';
import { derivesFrom, type DataSchema, type LeafSchema } from '../../../models/yang/index.js';
import type { RowSet } from './rows.js';

/** Time stamps tell of the device's own past, which the twin does not share. */
function mayBeDerived(node: DataSchema): node is LeafSchema {
  if (node.kind !== 'leaf' || node.config || node.isKey) return false;
  return !derivesFrom(node.type, 'ietf-yang-types', 'timeticks');
}

/**
 * Forgets the state that the twin works out by itself to the same value. A state file wins over
 * what is derived, so a copy there would go stale at the twin's first edit.
 */
export function dropDerived(sets: Iterable<RowSet>, derived: Branch): void {
  for (const { containers, node, rows } of sets) {
    const above = containers.map((schema) => ({ schema }));
    const isScalar = node.kind === 'leaf';
    const leaves = (isScalar ? [node] : node.children).filter(mayBeDerived);
    for (const [key, { keys, values }] of rows) {
      const path = isScalar ? above : [...above, { schema: node, keys }];
      const twin = nodeAt(derived, path) as Branch | undefined;
      if (twin === undefined) continue;
      for (const leaf of leaves)
        if (values[leaf.slot] === leafOf(twin, leaf)) values[leaf.slot] = undefined;
      const isSpent = values.every((value, slot) => slot < keys.length || value === undefined);
      if (isSpent && !node.config) rows.delete(key);
    }
  }
}
