import { headingsOf, sortedBy, type ShownRow, type ShownTable } from '../show/shown-table.js';
import { PAGE_ROWS, type TablePage } from './api.js';

export interface TableExtras {
  readonly typeOf?: (column: string) => string | undefined;
  readonly pathOf?: (row: ShownRow) => string | undefined;
}

/** A table that stays in the server, so that the page holds only the rows in sight. */
export class PagedTable {
  #sorted: { readonly column: string; readonly rows: readonly ShownRow[] } | undefined;

  constructor(
    private readonly table: ShownTable,
    private readonly extras: TableExtras = {},
  ) {}

  /** The query has `search`, `sort` (a column, after `-` for descending) and `offset`. */
  page(query: URLSearchParams): TablePage {
    const { name, columns } = this.table;
    const sort = query.get('sort') ?? '';
    const words = (query.get('search') ?? '').toLowerCase().split(/\s+/).filter(Boolean);
    const hasWord = (row: ShownRow, word: string) =>
      columns.some((column) => row[column]?.toLowerCase().includes(word));
    const rows = this.#inOrderOf(sort.replace(/^-/, '')).filter((row) =>
      words.every((word) => hasWord(row, word)),
    );
    if (sort.startsWith('-')) rows.reverse();
    const lastPage = Math.max(0, Math.ceil(rows.length / PAGE_ROWS) - 1) * PAGE_ROWS;
    const offset = Math.min(Math.max(0, Math.floor(Number(query.get('offset')) || 0)), lastPage);
    const titles = headingsOf(this.table);
    return {
      name,
      columns: columns.map((key, at) => ({
        key,
        title: titles[at] ?? key,
        type: this.extras.typeOf?.(key),
      })),
      rows: rows.slice(offset, offset + PAGE_ROWS).map((row) => ({
        cells: columns.map((column) => row[column] ?? ''),
        path: this.extras.pathOf?.(row),
      })),
      offset,
      matching: rows.length,
      total: this.table.rows.length,
    };
  }

  #inOrderOf(column: string): readonly ShownRow[] {
    if (!this.table.columns.includes(column)) return this.table.rows;
    if (this.#sorted?.column !== column)
      this.#sorted = { column, rows: sortedBy(this.table.rows, column) };
    return this.#sorted.rows;
  }
}
