import { oidMapOf } from '../../models/mib/oid/oid-map.js';
import { parseOid } from '../../models/mib/oid/oid.js';
import { extensionOf } from '../../models/yang/lookup.js';
import type { Schema } from '../../models/yang/schema.js';
import { leavesOfType, nameOf, type Holder } from './mib-nodes.js';
import type { Reference, Target } from './references.js';

/** The rows of a read-only table are state, which configuration cannot depend on. */
function pointedAt(pointer: string | undefined, schema: Schema): Target | undefined {
  const oid = pointer === undefined || pointer === '0.0' ? undefined : parseOid(pointer);
  const row = oid && oidMapOf(schema).rowAt(oid);
  return row?.table.list.config ? { list: row.table.list, keys: row.keys } : undefined;
}

/** A RowPointer into a table of the configuration names one of its rows (RFC 2579). */
export function rowPointers(holder: Holder, schema: Schema): Reference[] {
  return leavesOfType(holder, 'RowPointer')
    .filter((leaf) => !extensionOf(leaf, 'lockstep-smi', 'may-dangle'))
    .map((leaf) => {
      const name = nameOf(leaf);
      const remedy = 'set the pointer to 0.0';
      return { holder, leaf, remedy, targetOf: (row) => pointedAt(row.text(name), schema) };
    });
}
