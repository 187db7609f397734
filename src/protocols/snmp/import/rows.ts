import { branchOf, collectionOf, withNodeAt, type Branch, type Path } from '../../../data/index.js';
import type { MibObject } from '../../../models/mib/index.js';
import type { BranchSchema, LeafSchema, ListSchema } from '../../../models/yang/index.js';

/** What was read of one table row, or of one scalar. */
export interface Row {
  readonly keys: readonly string[];
  /** By slot, keys included. */
  readonly values: (string | undefined)[];
  /** Whether its writable values go into the configuration. Otherwise they are state too. */
  isConfigured: boolean;
}

export interface RowSet extends Pick<MibObject, 'containers'> {
  readonly node: ListSchema | LeafSchema;
  /** By entry key; a scalar's is ''. */
  readonly rows: Map<string, Row>;
}

export type Side = 'config' | 'state';

function valuesOn(side: Side, row: Row, parent: BranchSchema): (string | undefined)[] | undefined {
  if (!row.isConfigured) return side === 'state' ? row.values : undefined;
  const values = Array.from(row.values, (value, slot) =>
    slot < row.keys.length || parent.children[slot]?.config === (side === 'config')
      ? value
      : undefined,
  );
  const isEmpty = values.every((value, slot) => slot < row.keys.length || value === undefined);
  return side === 'state' && isEmpty ? undefined : values;
}

function slotOf({ node, rows }: RowSet, side: Side) {
  const parent = node.kind === 'list' ? node : node.parent;
  const all = [...rows.values()].flatMap((row) =>
    [valuesOn(side, row, parent)].filter((values) => !!values),
  );
  if (node.kind === 'leaf') return all[0]?.[node.slot];
  return all.length === 0
    ? undefined
    : collectionOf(
        node,
        all.map((values) => branchOf(node, values)),
      );
}

/** `root` with one side of the rows in it. */
export function treeOf(sets: Iterable<RowSet>, side: Side, root: Branch): Branch {
  let tree = root;
  for (const set of sets) {
    const path: Path = [...set.containers, set.node].map((schema) => ({ schema }));
    const slot = slotOf(set, side);
    if (slot !== undefined) tree = withNodeAt(tree, path, slot);
  }
  return tree;
}
