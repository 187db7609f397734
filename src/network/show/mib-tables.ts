import { groupBy } from '../../base/index.js';
import { readableNodes, readPath, type ReadableNode } from '../../codec/index.js';
import { readableValue } from '../../models/mib/index.js';
import type { DataSchema, Schema } from '../../models/yang/index.js';
import type { Client } from '../client/client.js';
import type { DeviceSchemas } from '../schemas/device-schemas.js';
import { readPaths } from './read-paths.js';
import type { ShownRow } from './shown-table.js';

/** The tables that a view reads, by the MIB that has them. */
export type TablesByMib = Readonly<Record<string, readonly string[]>>;

function defaultsIn(entry: DataSchema | undefined, schema: Schema): ShownRow {
  const columns = entry?.kind === 'list' ? entry.children : [];
  return Object.fromEntries(
    columns.flatMap((leaf) =>
      leaf.kind === 'leaf' && leaf.default !== undefined
        ? [[leaf.name, readableValue(leaf, leaf.default, schema)]]
        : [],
    ),
  );
}

function rowsOf({ children: entries }: ReadableNode, schema: Schema): ShownRow[] {
  const defaults = defaultsIn(entries[0]?.schema, schema);
  return entries.map(({ children }) => {
    const row = { ...defaults };
    for (const { name, value } of children) row[name] = value;
    return row;
  });
}

/** Rows of MIB tables with readable values and their defaults. A table that a device lacks is empty. */
export class MibTables {
  private constructor(private readonly tables: ReadonlyMap<string, readonly ShownRow[]>) {}

  static async read(client: Client, schemas: DeviceSchemas, wanted: readonly TablesByMib[]) {
    const asked = wanted.flatMap((it) => Object.entries(it));
    const schema = await schemas.compile(asked.map(([mib]) => mib));
    const served = (mib: string, table: string) =>
      schema.root.childrenNamed.get(mib)?.[0]?.kind === 'container' &&
      schema.root.children.some((it) => 'childrenNamed' in it && it.childrenNamed.has(table));
    const paths = new Set(
      asked.flatMap(([mib, tables]) =>
        tables.filter((table) => served(mib, table)).map((table) => `/${mib}/${table}`),
      ),
    );
    if (paths.size === 0) return new MibTables(new Map());
    const read = Array.from(paths, (path) => readPath(path, schema));
    const mibs = readableNodes((await readPaths(client, read, schema)).data, schema);
    const tables = mibs.flatMap(({ children }) => children);
    return new MibTables(new Map(tables.map((table) => [table.name, rowsOf(table, schema)])));
  }

  rows(table: string): readonly ShownRow[] {
    return this.tables.get(table) ?? [];
  }

  /** Looks rows up by the values of some columns. */
  index(table: string, ...columns: string[]): (...values: (string | undefined)[]) => ShownRow[] {
    const groups = groupBy(this.rows(table), (row) =>
      JSON.stringify(columns.map((column) => row[column])),
    );
    return (...values) => groups.get(JSON.stringify(values)) ?? [];
  }

  /** Names an interface as the device does, or else by its index. Index 0 is no interface. */
  interfaceNames(): (ifIndex: string | undefined) => string | undefined {
    const interfaces = this.index('ifTable', 'ifIndex');
    return (ifIndex) => {
      const [row] = interfaces(ifIndex);
      return ifIndex === '0' ? undefined : [row?.ifName, row?.ifDescr, ifIndex].find(Boolean);
    };
  }
}
