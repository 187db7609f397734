// Tells tables from scalars in a list that may lack the rows of tables, entries and groups.
import { compareOids, formatOid, type Oid } from '../oid/oid.js';
import type { ListedObject } from './read-object-list.js';

/** The objects that share a parent OID. */
export interface Group {
  readonly oid: Oid;
  readonly name: string;
  /** The name of the table, if the group is an entry. */
  readonly table: string | undefined;
  readonly objects: readonly ListedObject[];
}

const STRUCTURE =
  /^(|-+|n\/?a|none|node|group|sequence.*|.*entry|.*table|row|.*notification.*|trap.*|(module|object).(identity|group|compliance))$/i;

const isReadable = ({ access }: ListedObject) => /^(read|r[owc]?$|r\/[owc]$)/i.test(access);

/** A row of type OBJECT IDENTIFIER with no access is a mere node. */
function holdsValue(object: ListedObject): boolean {
  if (/^object.identifier$/i.test(object.type)) return object.access !== '';
  return !STRUCTURE.test(object.type) || (object.type === '' && isReadable(object));
}

const isTable = (row: ListedObject | undefined) =>
  row !== undefined && (/table$/i.test(row.name) || /^(sequence.of|table$)/i.test(row.type));

function isEntry(oid: Oid, own: ListedObject | undefined, parent: ListedObject | undefined) {
  if (own) return isTable(parent) || /entry$/i.test(own.name) || /entry$|^row$/i.test(own.type);
  // With no word on it, a table is the safe reading: a scalar is then the row with suffix 0.
  return isTable(parent) || (oid.at(-1) === 1 && (!parent || /^no/i.test(parent.access)));
}

/** The whole words that all the names start with. */
function stemOf(objects: readonly ListedObject[]): string {
  const [first = [], ...others] = objects.map(({ name }) => name.split(/(?=[A-Z])/));
  const differs = first.findIndex((word, at) => others.some((words) => words[at] !== word));
  return first.slice(0, differs > 0 ? differs : undefined).join('');
}

export function groupObjects(rows: readonly ListedObject[]): Group[] {
  const byOid = new Map(rows.map((row) => [formatOid(row.oid), row]));
  const parents = new Set(rows.map((row) => formatOid(row.oid.slice(0, -1))));
  const siblings = new Map<string, ListedObject[]>();
  for (const row of rows.toSorted((a, b) => compareOids(a.oid, b.oid))) {
    if (!holdsValue(row) || parents.has(formatOid(row.oid))) continue;
    const parent = formatOid(row.oid.slice(0, -1));
    siblings
      .set(parent, siblings.get(parent) ?? [])
      .get(parent)
      ?.push(row);
  }
  const taken = new Set(rows.map((row) => row.name));
  const unused = (name: string, oid: Oid) => {
    const free = taken.has(name) ? `${name}-${oid.join('-')}` : name;
    taken.add(free);
    return free;
  };
  return Array.from(siblings, ([parentOid, objects]) => {
    const oid = parentOid.split('.').map(Number);
    const [own, parent] = [byOid.get(parentOid), byOid.get(formatOid(oid.slice(0, -1)))];
    if (!isEntry(oid, own, parent)) {
      const name = own?.name ?? unused(`${stemOf(objects)}Scalars`, oid);
      return { oid, name, table: undefined, objects };
    }
    const stem = (parent ?? own)?.name.replace(/(table|entry)$/i, '') ?? stemOf(objects);
    const table = parent && oid.at(-1) === 1 ? parent.name : unused(`${stem}Table`, oid);
    return { oid, name: own?.name ?? unused(`${stem}Entry`, oid), table, objects };
  });
}
