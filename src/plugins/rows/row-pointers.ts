import type { DataNode, SchemaNode } from '../../device/plugin/api.js';
import { keptArgument, leavesOf, nameOf } from './mib-nodes.js';
import type { Reference } from './references.js';

/** A RowPointer into a table of the configuration names one of its rows (RFC 2579). */
export function rowPointers(holder: SchemaNode): Reference[] {
  return leavesOf(holder)
    .filter((leaf) => leaf.type?.derivesFrom('SNMPv2-TC', 'RowPointer'))
    .filter((leaf) => keptArgument(leaf, 'may-dangle') === undefined)
    .map((leaf) => {
      const name = nameOf(leaf);
      // The rows of a read-only table are state, which configuration cannot depend on.
      const targetOf = (row: DataNode) => {
        const target = row.pointsTo(name);
        return target?.list.isConfig ? target : undefined;
      };
      return { holder, leaf, remedy: 'set the pointer to 0.0', targetOf };
    });
}
