import { readableNodes, type ReadableNode } from '../../codec/index.js';
import type { DataSchema, ListSchema, Schema } from '../../models/yang/index.js';
import type { Client } from '../client/client.js';
import { namespacesIn, type DeviceSchemas } from '../schemas/device-schemas.js';
import { findPath } from './find-path.js';
import { readPaths } from './read-paths.js';
import { shownTable, type ShownTable } from './shown-table.js';

export interface ShownPath {
  /** What the device has at the path, under the nodes that lead to it. */
  readonly tops: readonly ReadableNode[];
  /** The same as a table, if the path is a list of plain values such as a MIB's table. */
  readonly table: ShownTable | undefined;
}

function flatListAt(node: DataSchema): ListSchema | undefined {
  if (node.kind === 'container') {
    const [only, ...others] = node.children;
    return only?.kind === 'list' && others.length === 0 ? flatListAt(only) : undefined;
  }
  const isFlat = node.kind === 'list' && node.children.every((child) => 'type' in child);
  return isFlat ? node : undefined;
}

function entriesOf(nodes: readonly ReadableNode[], name: string, depth: number): ReadableNode[] {
  if (depth === 1) return nodes.filter((node) => node.name === name);
  return nodes.flatMap(({ children }) => entriesOf(children, name, depth - 1));
}

export function tableOfEntries(list: ListSchema, entries: readonly ReadableNode[]): ShownTable {
  const columns = new Set(list.children.map(({ name }) => name));
  const rows = entries.map(({ children }) => {
    const row = new Map<string, string>();
    for (const { name, value = '…' } of children) {
      columns.add(name);
      row.set(name, row.has(name) ? `${row.get(name) ?? ''} ${value}` : value);
    }
    return Object.fromEntries(row);
  });
  return { ...shownTable(list.name, [...columns], rows), isList: true };
}

/** `found`, or a larger schema if `xml` holds nodes that other modules add. */
export async function schemaCovering(
  xml: string,
  found: Schema,
  schemas: DeviceSchemas,
): Promise<Schema> {
  const used = namespacesIn(xml);
  const isMissing = schemas.modules.some(
    ({ namespace, implemented }) =>
      implemented && used.has(namespace) && !found.moduleInNamespace.get(namespace)?.implemented,
  );
  const known = found.modules.filter(({ implemented }) => implemented).map(({ name }) => name);
  return isMissing ? schemas.compile([...known, ...used]) : found;
}

export async function showPath(
  client: Client,
  schemas: DeviceSchemas,
  text: string,
): Promise<ShownPath> {
  const { path, schema: found } = await findPath(text, schemas);
  const reply = path.length > 0 ? await readPaths(client, [path], found) : await client.get();
  const tops = readableNodes(reply.data, await schemaCovering(reply.text, found, schemas));
  const last = path.at(-1);
  const list = last && !last.keys ? flatListAt(last.schema) : undefined;
  const depth = path.length + (list === last?.schema ? 0 : 1);
  // With a list above it, the rows of different entries could not be told apart.
  const isOneList = path.slice(0, -1).every(({ schema, keys }) => schema.kind !== 'list' || keys);
  return {
    tops,
    table: list && isOneList ? tableOfEntries(list, entriesOf(tops, list.name, depth)) : undefined,
  };
}
