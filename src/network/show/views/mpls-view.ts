import type { MibTables, TablesByMib } from '../mib-tables.js';
import { shownTable, sortedBy, type ShownRow, type ShownTable } from '../shown-table.js';

/** Tables that an engineer expects of an MPLS router, each joined from several MIB tables. */
export interface MplsView {
  readonly reads: readonly TablesByMib[];
  readonly showsStaticLsps?: boolean;
  tables(mib: MibTables, staticLsps: readonly ShownRow[]): ShownTable[];
}

/** A table of just these columns, in the order of the first two. */
export function table(name: string, columns: string[], rows: readonly ShownRow[]): ShownTable {
  const narrowed = rows.map((row) => Object.fromEntries(columns.map((key) => [key, row[key]])));
  return shownTable(name, columns, sortedBy(narrowed, ...columns.slice(0, 2)));
}
