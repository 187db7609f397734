import {
  collectionOf,
  isEmpty,
  keysOf,
  ListView,
  pruned,
  type Branch,
  type LeafList,
  type List,
  type Slot,
} from '../../data/index.js';
import type { DataSchema, ListSchema } from '../../models/yang/index.js';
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
  if (parent.permitsNone(node, 'read')) return undefined;
  if (node.kind === 'list') {
    const list = new ReadableList(slot as List, node, parent);
    return list.values().next().done ? undefined : list;
  }
  if (node.kind === 'leaf-list') {
    const values = [...(slot as LeafList).values()].filter((value) =>
      parent.below(node, [value]).permits('read'),
    );
    return values.length > 0 ? collectionOf(node, values) : undefined;
  }
  const rights = parent.below(node);
  if (node.kind !== 'container' || !rights.permits('read')) return undefined;
  const view = readableView(slot as Branch, rights);
  // An empty container would give away that it holds something.
  return node.presence || !isEmpty(view) ? view : undefined;
}

/** Decides for each entry as it is read, so that reading one entry does not cost the list. */
class ReadableList extends ListView {
  constructor(
    private readonly source: List,
    private readonly node: ListSchema,
    private readonly parent: NodeRights,
  ) {
    super([source]);
  }

  get size(): number {
    return Array.from(this.values()).length;
  }

  get(key: string): Branch | undefined {
    const entry = this.source.get(key);
    return entry && this.show(entry);
  }

  *values(): Generator<Branch> {
    for (const entry of this.source.values()) {
      const shown = this.show(entry);
      if (shown) yield shown;
    }
  }

  private show(entry: Branch): Branch | undefined {
    const rights = this.parent.below(this.node, keysOf(entry));
    return isReadable(rights, this.node) ? readableView(entry, rights) : undefined;
  }
}
