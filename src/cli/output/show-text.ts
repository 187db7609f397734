import { headingsOf, spoken, type ShownTable, type Summary } from '../../network/index.js';
import { columns } from './columns.js';

const MOST_NAMED = 8;

function tableLines(table: ShownTable): string[] {
  if (table.rows.length === 0) return [`no ${table.isList ? 'rows' : spoken(table.name)}`];
  const cells = table.rows.map((row) => table.columns.map((column) => row[column] ?? ''));
  return columns([
    headingsOf(table),
    ...cells.map((row) => row.map((cell) => (cell === '' ? '-' : cell))),
  ]);
}

export function tablesText(tables: readonly ShownTable[]): string[] {
  return tables.flatMap((table, at) => (at > 0 ? ['', ...tableLines(table)] : tableLines(table)));
}

function some(names: readonly string[]): string {
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function summaryText({
  address,
  modules,
  counts,
  configured,
  lastCommit,
  prepared,
}: Summary): string[] {
  const counted = counts.map(({ name, total, byStatus }) => {
    const states = Object.entries(byStatus).map(([status, count]) => `${count} ${status}`);
    return [spoken(name), states.length > 0 ? `${total} (${states.join(', ')})` : String(total)];
  });
  const { number = '', time = '', user, comment } = lastCommit ?? {};
  const commit = `${number} at ${time}${user ? ` by ${user}` : ''}${comment ? `: ${comment}` : ''}`;
  return columns([
    ['device', `${address}, ${modules} modules`],
    ...(configured ? [['configured', some(configured) || 'nothing']] : []),
    ...counted,
    ...(lastCommit ? [['last commit', commit]] : []),
    ...(prepared.length > 0
      ? [['awaiting a decision', `${some(prepared)}; see lockstep transactions`]]
      : []),
  ]);
}
