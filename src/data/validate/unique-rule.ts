// `unique` (RFC 7950 7.8.3, 15.1). Defaults in use count; an entry that lacks a leaf does not.
import { quoted, type Paced } from '../../base/index.js';
import type { DataSchema, LeafSchema, ListSchema } from '../../models/yang/index.js';
import { formatPath } from '../format-path.js';
import { NetconfError } from '../refusal.js';
import { listOf } from '../nodes.js';
import { isKeyless } from '../structure/entry-key.js';
import { YANG_NAMESPACE } from '../namespaces.js';
import { branchAt, keyOf, pathOf, valueOf, type DataNode } from '../xpath/data-node.js';
import { entriesFound } from '../xpath/look-up.js';
import type { Tree } from '../xpath/plan.js';
import { wayDown } from '../xpath/schema-nodes.js';
import type { Rule } from './rule.js';

export function uniqueRule(owner: ListSchema, columns: readonly LeafSchema[]): Rule {
  const ways = columns.map((column) => wayDown(owner, column));
  return {
    owner,
    kind: 'content',
    plainlyHolds: () => false,
    *check(entry, tree) {
      const leaves = leavesOf(entry, ways, tree);
      if (!leaves) return undefined;
      const values = leaves.map(valueOf);
      for (const other of yield* rivalsOf(entry, owner, columns, values, tree)) {
        if (tree.budget.tick()) yield;
        if (other.content === entry.content) continue;
        if (!leavesOf(other, ways, tree)?.every((leaf, index) => valueOf(leaf) === values[index]))
          continue;
        const about = (keyOf(other) ?? '') > (keyOf(entry) ?? '') ? other : entry;
        return { about, error: () => clashError(entry, other, leaves, columns) };
      }
      return undefined;
    },
    declareReads(reader) {
      for (const column of columns) reader.descendant(column);
    },
  };
}

function leavesOf(
  entry: DataNode,
  ways: readonly DataSchema[][],
  tree: Tree,
): DataNode[] | undefined {
  const leaves = ways.map((way) =>
    way.reduce<DataNode | undefined>((node, schema) => node && tree.child(node, schema), entry),
  );
  return leaves.every((leaf) => leaf !== undefined) ? leaves : undefined;
}

/** The entries that may have the same values. */
function* rivalsOf(
  entry: DataNode,
  schema: ListSchema,
  columns: readonly LeafSchema[],
  values: readonly string[],
  tree: Tree,
): Paced<Iterable<DataNode>> {
  const { parent } = entry;
  const list = parent && listOf(branchAt(parent), schema);
  if (!list) return [];
  const { indexes } = tree;
  if (!indexes?.covers(list) || isKeyless(schema)) return tree.instances(parent, schema);
  return entriesFound(
    parent,
    schema,
    [values],
    yield* indexes.finder(parent, schema, columns),
    tree,
  );
}

function clashError(
  entry: DataNode,
  other: DataNode,
  leaves: readonly DataNode[],
  columns: readonly LeafSchema[],
): NetconfError {
  const values = leaves.map(
    (leaf, index) => `${columns[index]?.name ?? ''} ${quoted(valueOf(leaf))}`,
  );
  const message =
    `${values.join(' with ')} is already used by ${formatPath(pathOf(other))} ` +
    'and must be unique; choose another value, or change or delete that entry';
  return new NetconfError('operation-failed', message, {
    appTag: 'data-not-unique',
    path: pathOf(entry),
    info: leaves.map((leaf) => ({
      name: 'non-unique',
      namespace: YANG_NAMESPACE,
      value: pathOf(leaf),
    })),
    mentions: [
      pathOf(other),
      ...columns.map((column) => [
        ...pathOf(other),
        ...wayDown(other.schema, column).map((schema) => ({ schema })),
      ]),
    ],
  });
}
