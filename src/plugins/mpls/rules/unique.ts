import type { DataNode, IndexDefinition, Rule } from '../../../device/plugin/api.js';
import { inServiceBy, isSameKey, refuse, type Part } from '../part.js';
import type { Table } from '../tables.js';

/** No two rows in service have the same key. The row that comes to have it is the one refused. */
export function unique(
  table: Table,
  key: IndexDefinition['key'],
  messageFor: (row: DataNode, other: DataNode) => string,
): Part {
  const index = inServiceBy(table, key);
  const check: Rule['check'] = ({ before, after: row }, transaction) => {
    const own = row && index.key(row);
    if (!own?.every((part) => part !== undefined) || (before && isSameKey(index.key(before), own)))
      return;
    for (const other of transaction.after.index(index).find(...own)) {
      if (!row || isSameKey(other.keys, row.keys)) continue;
      const fault = {
        message: messageFor(row, other),
        mentions: [other],
        appTag: 'data-not-unique',
      };
      refuse(transaction, row, fault);
      return;
    }
  };
  return { indexes: [index], rules: [{ on: table.path, check }] };
}
