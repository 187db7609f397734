import { groupBy } from '../../../base/index.js';
import { BASE } from '../../client/protocol.js';
import { element, leaf } from '../../client/requests.js';
import type { RowChange } from './rows.js';
import { inContainers, type Row, type Table } from './table.js';

export function withOperation(operation: 'delete' | 'replace', name: string, content = ''): string {
  return `<${name} xmlns:nc="${BASE}" nc:operation="${operation}">${content}</${name}>`;
}

/** Leaves named `a/b/leaf`, inside their containers. */
function nested(leaves: readonly (readonly [path: string, value: string])[]): string {
  const groups = groupBy(leaves, ([path]) => path.split('/', 1)[0] ?? '');
  return Array.from(groups, ([name, group]) => {
    if (group[0]?.[0] === name) return leaf(name, group[0][1]);
    return element(
      name,
      nested(group.map(([path, value]) => [path.slice(name.length + 1), value])),
    );
  }).join('');
}

function wholeRow({ columns }: Table, row: Row, isNested: boolean): string {
  const leaves: [string, string][] = [];
  for (const [name, fallback] of columns) {
    const value = row[name];
    if (value !== undefined && value !== fallback) leaves.push([name, value]);
  }
  return isNested ? nested(leaves) : leaves.map(([name, value]) => leaf(name, value)).join('');
}

/** Only what differs, so that columns which services do not manage keep their values. */
function changedLeaves({ columns }: Table, before: Row, after: Row): string {
  return Array.from(columns, ([name, fallback]) => {
    const value = after[name] ?? fallback;
    if (value === (before[name] ?? fallback)) return '';
    return value === undefined ? withOperation('delete', name) : leaf(name, value);
  }).join('');
}

function entries(table: Table, changes: readonly RowChange[]): string {
  const name = table.path.at(-1) ?? '';
  const isNested = [...table.columns.keys()].some((column) => column.includes('/'));
  const entry = ({ before, after }: RowChange): string => {
    if (after && !before) return element(name, wholeRow(table, after, isNested));
    if (after && isNested) return withOperation('replace', name, wholeRow(table, after, true));
    const keys = table.keys.map((key) => leaf(key, before?.[key])).join('');
    if (!before || !after) return withOperation('delete', name, keys);
    return element(name, keys + changedLeaves(table, before, after));
  };
  return changes.map(entry).join('');
}

/** The content of an `<edit-config>` that makes the changes. */
export function editXml(changes: readonly RowChange[]): string {
  const byTable = groupBy(changes, ({ table }) => table);
  return inContainers(Array.from(byTable, ([table, own]) => [table, entries(table, own)]));
}
