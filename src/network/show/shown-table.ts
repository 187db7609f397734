export type ShownRow = Readonly<Record<string, string | undefined>>;

/** One of the tables that `lockstep show` prints. Every value is in its readable form. */
export interface ShownTable {
  readonly name: string;
  /** The keys of its rows, in the order of printing. */
  readonly columns: readonly string[];
  readonly rows: readonly ShownRow[];
  /** Whether it is a list of a model, with its leaves as columns. */
  readonly isList?: boolean;
}

/** Leaves out the columns that no row fills. Without rows, all stay to show what would be there. */
export function shownTable(
  name: string,
  columns: readonly string[],
  rows: readonly ShownRow[],
): ShownTable {
  const isFilled = (column: string) => rows.length === 0 || rows.some((row) => row[column]);
  return { name, columns: columns.filter(isFilled), rows };
}

const byValue = new Intl.Collator('en', { numeric: true });

/** Numbers within the text sort as numbers, so label 999 comes before label 1000. */
export function sortedBy(rows: readonly ShownRow[], ...columns: string[]): ShownRow[] {
  return rows.toSorted((a, b) =>
    columns.reduce((order, key) => order || byValue.compare(a[key] ?? '', b[key] ?? ''), 0),
  );
}

/** `inLabel` as `in label`. */
export function spoken(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])/g, ' ').toLowerCase();
}

/** A MIB starts every column with its table's name, which a heading need not repeat. */
export function headingsOf({ name, columns, isList }: ShownTable): string[] {
  if (!isList) return columns.map((column) => spoken(column).toUpperCase());
  if (!name.endsWith('Entry')) return [...columns];
  const stem = name.slice(0, -'Entry'.length);
  return columns.map((it) => (it.startsWith(stem) && it !== stem ? it.slice(stem.length) : it));
}
