import { isEmpty } from '../../data/is-empty.js';
import { keysOf, pruned } from '../../data/nodes.js';
import type { Branch, Collection, LeafList, List, Slot } from '../../data/tree.js';
import type { DataSchema } from '../../models/yang/schema.js';
import type { NodeRights } from './node-rights.js';

/** Whether a node shows at all. An entry whose key is hidden cannot. */
export function isReadable(rights: NodeRights, node: DataSchema): boolean {
  const keys = node.kind === 'list' ? node.keys : [];
  return rights.permits('read') && keys.every((key) => rights.below(key).permits('read'));
}

/**
 * `branch` without what the user may not read (RFC 8341 3.2.4). Filters run on this view, so
 * their predicates cannot tell of hidden nodes either.
 */
export function readableView(branch: Branch, rights: NodeRights): Branch {
  if (rights.permitsThroughout('read')) return branch;
  const { children } = branch.schema;
  return pruned(
    branch,
    Array.from(branch.slots, (slot, index) => {
      const node = children[index];
      return slot === undefined || !node ? undefined : readableSlot(slot, node, rights);
    }),
  );
}

function readableSlot(slot: Slot, node: DataSchema, parent: NodeRights): Slot | undefined {
  if (parent.permitsEvery(node, 'read')) return slot;
  if (node.kind === 'list') {
    return filtered(slot as List, (entry) => {
      const rights = parent.below(node, keysOf(entry));
      return isReadable(rights, node) ? readableView(entry, rights) : undefined;
    });
  }
  if (node.kind === 'leaf-list') {
    return filtered(slot as LeafList, (value) =>
      parent.below(node, [value]).permits('read') ? value : undefined,
    );
  }
  const rights = parent.below(node);
  if (node.kind !== 'container' || !rights.permits('read')) return undefined;
  const view = readableView(slot as Branch, rights);
  // An empty container would give away that it holds something.
  return node.presence || !isEmpty(view) ? view : undefined;
}

/** Undefined if nothing of `source` shows. */
function filtered<Entry>(
  source: Collection<Entry>,
  show: (entry: Entry) => Entry | undefined,
): Collection<Entry> | undefined {
  function* values(): Generator<Entry> {
    for (const entry of source.values()) {
      const shown = show(entry);
      if (shown !== undefined) yield shown;
    }
  }
  if (values().next().done) return undefined;
  return {
    values,
    get size() {
      return Array.from(values()).length;
    },
    get(key) {
      const entry = source.get(key);
      return entry === undefined ? undefined : show(entry);
    },
  };
}
