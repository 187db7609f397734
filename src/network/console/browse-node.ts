// One node of any model: its leaves with their types, the ways down, and a list's entries.
import { readableNodes, readPath, type ReadableNode } from '../../codec/index.js';
import type { Path, PathStep } from '../../data/index.js';
import { readableValue } from '../../models/mib/index.js';
import type {
  DataSchema,
  LeafListSchema,
  LeafSchema,
  Schema,
  YangType,
} from '../../models/yang/index.js';
import type { Client } from '../client/client.js';
import { readPaths } from '../show/read-paths.js';
import { tableOfEntries } from '../show/show-path.js';
import type { NodeView } from './api.js';
import { PagedTable } from './paged-table.js';

export type BrowsedNode = Omit<NodeView, 'entries'> & { readonly entries?: PagedTable };

const hasValue = (node: DataSchema): node is LeafSchema | LeafListSchema => 'type' in node;

function typeName(type: YangType): string {
  if (type.kind === 'leafref') return typeName(type.target.type);
  return type.typedefs[0]?.name ?? (type.kind === 'integer' ? type.name : type.kind);
}

const predicate = (key: string) => (key.includes("'") ? `["${key}"]` : `['${key}']`);

function readableKeys({ schema: list, keys = [] }: PathStep): string[] {
  const leaves = list.kind === 'list' ? list.keys.slice(0, keys.length) : [];
  return leaves.map((leaf, at) => readableValue(leaf, keys[at] ?? ''));
}

function pathText(path: Path): string {
  const steps = path.map((step, at) => {
    const { module, name } = step.schema;
    const prefix = module === path[at - 1]?.schema.module ? '' : `${module.name}:`;
    return `/${prefix}${name}${readableKeys(step).map(predicate).join('')}`;
  });
  return steps.join('');
}

function trailOf(path: Path): NodeView['trail'] {
  return path.flatMap((step, at) => {
    const above = path.slice(0, at);
    const whole = { label: step.schema.name, path: pathText([...above, { schema: step.schema }]) };
    const entry = { label: readableKeys(step).join(' '), path: pathText([...above, step]) };
    return step.keys ? [whole, entry] : [whole];
  });
}

/** The instances at `path`, with their leaves and none of the large trees that may lie beside them. */
async function instancesAt(
  client: Client,
  path: Path,
  children: readonly DataSchema[],
  schema: Schema,
) {
  const leaves = children.filter(hasValue);
  if (leaves.length === 0) return [];
  const selected = leaves.length === children.length ? [] : leaves;
  const { data } = await readPaths(client, [path], schema, selected);
  const top: ReadableNode = {
    name: '',
    schema: undefined,
    value: undefined,
    children: readableNodes(data, schema),
  };
  return path.reduce(
    (level, step) =>
      level.flatMap((node) => node.children.filter((it) => it.schema === step.schema)),
    [top],
  );
}

export async function browseNode(
  client: Client,
  schema: Schema,
  text: string,
): Promise<BrowsedNode> {
  const typed = readPath(text, schema);
  // Beneath a list, nothing can be shown until one of its entries is chosen.
  const open = typed.findIndex(({ schema: node, keys }) => node.kind === 'list' && !keys);
  const path = (open < 0 ? typed : typed.slice(0, open + 1)).filter(
    (it) => 'children' in it.schema,
  );
  const node = path.at(-1)?.schema ?? schema.root;
  const children = 'children' in node ? node.children : [];
  const [trail, instances] = [trailOf(path), await instancesAt(client, path, children, schema)];
  if (node.kind === 'list' && open >= 0) {
    const types = new Map(
      children.filter(hasValue).map(({ name, type }) => [name, typeName(type)]),
    );
    const entries = new PagedTable(tableOfEntries(node, instances), {
      typeOf: (column) => types.get(column),
      pathOf: (row) =>
        node.keys.length > 0
          ? pathText(path) + node.keys.map(({ name }) => predicate(row[name] ?? '')).join('')
          : undefined,
    });
    return { trail, leaves: [], branches: [], entries };
  }
  const leaves = children.filter(hasValue).map((leaf) => {
    const values = instances[0]?.children.filter((it) => it.schema === leaf) ?? [];
    const fallback = leaf.kind === 'leaf' ? leaf.default : undefined;
    return {
      name: leaf.name,
      type: typeName(leaf.type),
      isState: !leaf.config,
      value: values.length > 0 ? values.map(({ value }) => value).join(', ') : undefined,
      default: fallback === undefined ? undefined : readableValue(leaf, fallback, schema),
    };
  });
  const branches = children
    .filter((child) => 'children' in child)
    .map((child) => {
      const { name, kind, module } = child;
      return { name, kind, module: module.name, path: pathText([...path, { schema: child }]) };
    });
  return { trail, leaves, branches };
}
