import type { DataNode, IndexDefinition, Rule, Value } from '../../../device/plugin/api.js';
import { inServiceBy, isSameKey, refuse, type Part } from '../part.js';
import type { Table } from '../tables.js';

/** What each row of a table takes for itself while it is in service. */
export interface Claim {
  readonly table: Table;
  readonly key: IndexDefinition['key'];
}

/** No two rows of these tables have the same key. The row that comes to have it is refused. */
export function uniqueAmong(
  claims: readonly Claim[],
  messageFor: (key: readonly Value[], table: Table, other: DataNode, row: DataNode) => string,
): Part {
  const indexed = claims.map(({ table, key }) => ({ table, index: inServiceBy(table, key) }));
  const rules = indexed.map(({ table, index }): Rule => ({
    on: table.path,
    check({ before, after: row }, transaction) {
      const own = row && index.key(row);
      if (!row || !own?.every((part) => part !== undefined)) return;
      if (before && isSameKey(index.key(before), own)) return;
      for (const rival of indexed) {
        for (const other of transaction.after.index(rival.index).find(...own)) {
          if (rival.table === table && isSameKey(other.keys, row.keys)) continue;
          const message = messageFor(own, rival.table, other, row);
          refuse(transaction, row, {
            message,
            mentions: [other],
            appTag: 'data-not-unique',
          });
          return;
        }
      }
    },
  }));
  return { indexes: indexed.map(({ index }) => index), rules };
}

/** The same within one table. */
export function unique(
  table: Table,
  key: IndexDefinition['key'],
  messageFor: (row: DataNode, other: DataNode) => string,
): Part {
  return uniqueAmong([{ table, key }], (_key, _table, other, row) => messageFor(row, other));
}
