import type { XmlElement } from '../../../base/index.js';
import { forEachRow, keyOf, type Row, type Table } from './table.js';

/** A row that is added (no `before`), removed (no `after`) or changed. */
export interface RowChange {
  readonly table: Table;
  readonly key: string;
  readonly before?: Row;
  readonly after?: Row;
}

function isSame({ columns }: Table, held: Row, wanted: Row): boolean {
  for (const [name, fallback] of columns) {
    if ((held[name] ?? fallback) !== (wanted[name] ?? fallback)) return false;
  }
  return true;
}

/** The rows of one device, by table and key. */
export class Rows {
  readonly #tables = new Map<Table, Map<string, Row>>();

  static read(tables: readonly Table[], elements: Iterable<XmlElement>): Rows {
    const rows = new Rows();
    forEachRow(tables, elements, (table, row) => rows.add(table, row));
    return rows;
  }

  get isEmpty(): boolean {
    return [...this.#tables.values()].every(({ size }) => size === 0);
  }

  add(table: Table, row: Row): void {
    this.#of(table).set(keyOf(table, row), row);
  }

  all(table: Table): Row[] {
    return [...this.#of(table).values()];
  }

  get(table: Table, ...keys: (string | undefined)[]): Row | undefined {
    return this.#of(table).get(keys.join(' '));
  }

  /** What turns these rows into `wanted`. Within a table, removals come first. */
  changesTo(wanted: Rows): RowChange[] {
    const changes: RowChange[] = [];
    for (const table of new Set([...wanted.#tables.keys(), ...this.#tables.keys()])) {
      const [held, rows] = [this.#of(table), wanted.#of(table)];
      for (const [key, before] of held) if (!rows.has(key)) changes.push({ table, key, before });
      for (const [key, after] of rows) {
        const before = held.get(key);
        if (!before || !isSame(table, before, after)) changes.push({ table, key, before, after });
      }
    }
    return changes;
  }

  /** A copy with the changes made. */
  with(changes: readonly RowChange[]): Rows {
    const copy = new Rows();
    for (const [table, rows] of this.#tables) copy.#tables.set(table, new Map(rows));
    for (const { table, key, after } of changes) {
      if (after) copy.#of(table).set(key, after);
      else copy.#of(table).delete(key);
    }
    return copy;
  }

  #of(table: Table): Map<string, Row> {
    let rows = this.#tables.get(table);
    if (!rows) this.#tables.set(table, (rows = new Map<string, Row>()));
    return rows;
  }
}
