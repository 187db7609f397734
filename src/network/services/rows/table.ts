import { hasChildren, type XmlElement } from '../../../base/index.js';
import { element } from '../../client/requests.js';

/** A list entry's leaves, as text on the wire. A leaf at its default is absent. */
export type Row = Readonly<Record<string, string | undefined>>;

/** A YANG list, and those of its leaves that services read or write. */
export interface Table {
  readonly namespace: string;
  /** The containers that lead to the list, and then the list. */
  readonly path: readonly string[];
  readonly keys: readonly string[];
  /** Each leaf with its default, if it has one. A leaf inside containers is named `a/b/leaf`. */
  readonly columns: ReadonlyMap<string, string | undefined>;
}

/** Describes a table. A column is its name, or `name=default`. */
export function table(namespace: string, path: string, keys: string[], columns: string[]): Table {
  const pairs = [...keys, ...columns].map((column) => column.split(/=(.*)/) as [string, string?]);
  const defaults = new Map(pairs.map(([name, value]) => [name, value]));
  return { namespace, path: path.split('/'), keys, columns: defaults };
}

export function keyOf({ keys }: Table, row: Row): string {
  return keys.length === 1 ? (row[keys[0] ?? ''] ?? '') : keys.map((key) => row[key]).join(' ');
}

/** Puts each table's content inside its containers, which are written once. */
export function inContainers(contents: Iterable<readonly [Table, string]>, depth = 0): string {
  let xml = '';
  const groups = new Map<string, (readonly [Table, string])[]>();
  for (const item of contents) {
    const [{ path }, content] = item;
    const name = path[depth] ?? '';
    if (depth === path.length - 1) xml += content;
    else groups.set(name, [...(groups.get(name) ?? []), item]);
  }
  for (const [name, group] of groups) {
    const namespace = depth === 0 ? group[0]?.[0].namespace : undefined;
    xml += element(name, inContainers(group, depth + 1), namespace);
  }
  return xml;
}

/** A subtree filter for every row of the tables. */
export function filterFor(tables: readonly Table[]): string {
  return inContainers(tables.map((one) => [one, element(one.path.at(-1) ?? '')]));
}

function readLeaves(table: Table, parent: XmlElement, prefix: string, row: Record<string, string>) {
  for (const child of parent.children) {
    const column = prefix + child.name;
    if (table.columns.has(column)) {
      const value = child.text.trim();
      if (value !== table.columns.get(column)) row[column] ??= value;
    } else if (hasChildren(child)) readLeaves(table, child, `${column}/`, row);
  }
  return row;
}

/** Calls `found` for each row of the tables, in one pass over a reply. */
export function forEachRow(
  tables: readonly Table[],
  elements: Iterable<XmlElement>,
  found: (table: Table, row: Row) => void,
  depth = 0,
): void {
  const list = tables.find(({ path }) => path.length === depth + 1);
  for (const child of elements) {
    if (list && child.name === list.path[depth]) {
      found(list, readLeaves(list, child, '', {}));
      continue;
    }
    const below = tables.filter(({ path }) => path[depth] === child.name);
    if (below.length > 0) forEachRow(below, child.children, found, depth + 1);
  }
}
