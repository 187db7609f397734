// Reads a spreadsheet of MIB objects, whatever its separator, column order and title lines.
import { createRequire } from 'node:module';
import type * as Csv from 'csv-parse/sync';
import { InputError, messageOf, printable, quoted, type Diagnostic } from '../../../base/index.js';
import { formatOid, parseOid, type Oid } from '../oid/oid.js';

export interface ListedObject {
  readonly name: string;
  readonly oid: Oid;
  readonly type: string;
  readonly access: string;
  readonly line: number;
}

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

const HEADINGS = {
  oid: /^(object|numeric|mib|full)?(oid|id|identifier)(value|number)?$/,
  name: /^((object|mib|mibobject|oid|node|variable)?name|object|descriptor|label|node)$/,
  type: /^(data|object|base|value)?(type|syntax)$/,
  access: /^(max)?(access|permissions?)(rights?|level|type)?$/,
};

type Columns = Record<keyof typeof HEADINGS, number>;

const SEPARATORS = [',', ';', '\t', '|'];
const MOST_PROBLEMS = 20;

const oidIn = (cell: string) => (/\d\.\d+\.\d/.test(cell) ? parseOid(cell) : undefined);
const hasOid = (row: Row) => row.cells.some(oidIn);

function likeliestSeparator(text: string): string {
  const besideOids = (separator: string) =>
    text.match(
      new RegExp(`\\d\\.\\d{1,10}[ "]{0,4}[${separator}]|[${separator}][ "'=.]{0,6}1\\.\\d`, 'g'),
    )?.length ?? 0;
  return SEPARATORS.reduce((best, next) => (besideOids(next) > besideOids(best) ? next : best));
}

/** Spreadsheets keep an OID from becoming a number as `="1.3.6"` or `'1.3.6`. */
const plainCell = (cell: string) =>
  cell
    .trim()
    .replace(/^=?"(.*)"$|^'(.*?)'?$/, '$1$2')
    .trim();

function rowsOf(file: string, text: string): Row[] {
  // Loaded only now, to keep it out of every start-up.
  const { parse } = createRequire(import.meta.url)('csv-parse/sync') as typeof Csv;
  const rows: Row[] = [];
  try {
    parse(text, {
      delimiter: likeliestSeparator(text),
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record(cells: string[], { lines }) {
        rows.push({ cells: cells.map(plainCell), line: lines });
        return null;
      },
    });
  } catch (error) {
    throw new InputError({ file, message: `is not valid CSV: ${printable(messageOf(error))}` });
  }
  return rows;
}

function columnsNamedIn({ cells }: Row): Columns | undefined {
  const words = cells.map((cell) => cell.toLowerCase().replace(/\([^()]*\)|[^a-z]/g, ''));
  const find = (heading: RegExp) => words.findIndex((word) => heading.test(word));
  const { oid, name, type, access } = HEADINGS;
  const oidColumn = words.includes('oid') ? words.indexOf('oid') : find(oid);
  const columns = { oid: oidColumn, name: find(name), type: find(type), access: find(access) };
  return Math.min(columns.oid, columns.name, columns.type) < 0 ? undefined : columns;
}

/** With no headings: the name and the OID in either order, then the type and the access. */
function columnsByPlace({ cells }: Row): Columns {
  const oid = cells.findIndex(oidIn);
  const name = cells[oid - 1] ? oid - 1 : oid + 1;
  const type = Math.max(oid, name) + 1;
  return { oid, name, type, access: type + 1 };
}

function clashOf(object: ListedObject, earlier: ListedObject): string {
  const other = `${earlier.name} at ${formatOid(earlier.oid)} on line ${earlier.line}`;
  return `${object.name} at ${formatOid(object.oid)} clashes with ${other}; keep one of them`;
}

/** Which column holds what, and the line on which the objects start. */
function layoutOf(file: string, rows: readonly Row[]): { columns: Columns; firstLine: number } {
  const first = rows.find(hasOid);
  if (!first) {
    const message = 'lists no OIDs; it needs columns for the name, the numeric OID and the type';
    throw new InputError({ file, message });
  }
  for (const row of rows) {
    const columns = hasOid(row) ? undefined : columnsNamedIn(row);
    if (columns) return { columns, firstLine: row.line + 1 };
  }
  const columns = columnsByPlace(first);
  const aboveNames = rows[rows.indexOf(first) - 1]?.cells[columns.name] ?? '';
  if (HEADINGS.type.test(aboveNames.toLowerCase())) {
    throw new InputError({ file, message: 'has no column of object names; add one headed Name' });
  }
  return { columns, firstLine: first.line };
}

export function readObjectList(file: string, text: string): ListedObject[] {
  const rows = rowsOf(file, text);
  const { columns, firstLine } = layoutOf(file, rows);
  const objects: ListedObject[] = [];
  const known = new Map<string, ListedObject>();
  const problems: Diagnostic[] = [];
  for (const row of rows) {
    const { cells, line } = row;
    const cell = (column: keyof Columns) => cells[columns[column]] ?? '';
    const refuse = (message: string) => problems.push({ file, line, message });
    const isRemark = !hasOid(row) && (cell('type') === '' || columnsNamedIn(row));
    if (line < firstLine || (isRemark && !/\d\.\d/.test(cell('oid')))) continue;
    const [name, oid] = [cell('name').replace(/^[\w-]+::/, ''), oidIn(cell('oid'))];
    if (!oid) refuse(`${quoted(cell('oid'))} is not an OID; write it as in 1.3.6.1.4.1.9`);
    else if (!/^[A-Za-z][\w-]*$/.test(name)) {
      refuse(`${quoted(name)} is not an object name; use a letter, then letters, digits, - or _`);
    } else {
      const object = { name, oid, type: cell('type'), access: cell('access'), line };
      const [sameName, sameOid] = [known.get(name), known.get(formatOid(oid))];
      const earlier = sameName ?? sameOid;
      if (!earlier) objects.push(object);
      else if (sameName !== sameOid || earlier.type !== object.type)
        refuse(clashOf(object, earlier));
      if (!earlier) known.set(name, object).set(formatOid(oid), object);
    }
  }
  if (problems.length > 0) throw new InputError(problems.slice(0, MOST_PROBLEMS));
  return objects;
}
