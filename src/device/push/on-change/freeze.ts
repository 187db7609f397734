import type { Paced } from '../../../base/index.js';
import {
  entryKey,
  isBranch,
  isRepeated,
  isSameChild,
  namingValues,
  pruned,
  SortedCollection,
  type Branch,
  type Child,
  type Collection,
  type Entry,
  type RepeatedSchema,
  type Slot,
} from '../../../data/index.js';

/**
 * A plain copy of a view, whose values may be worked out anew each time that they are read. It
 * shares with `earlier` whatever is equal, so that comparing the two skips it.
 */
export function* freeze(view: Branch, earlier?: Branch): Paced<Branch> {
  if (view === earlier) return view;
  const slots: (Slot | undefined)[] = [];
  let isSame = earlier !== undefined && earlier.annotations === view.annotations;
  for (const node of view.schema.children) {
    const [now, before] = [view.slots[node.slot], earlier?.slots[node.slot]];
    const frozen =
      now !== undefined && isRepeated(node)
        ? yield* freezeEntries(
            node,
            now as Collection<Entry>,
            before as Collection<Entry> | undefined,
          )
        : yield* freezeChild(now as Child | undefined, before as Child | undefined);
    if (frozen !== undefined) slots[node.slot] = frozen as Slot;
    isSame &&= frozen === before;
  }
  return earlier && isSame ? earlier : pruned(view, slots);
}

function* freezeChild(now: Child | undefined, before: Child | undefined): Paced<Child | undefined> {
  if (isBranch(now)) return yield* freeze(now, isBranch(before) ? before : undefined);
  return isSameChild(now, before) ? before : now;
}

function* freezeEntries(
  node: RepeatedSchema,
  now: Collection<Entry>,
  before: Collection<Entry> | undefined,
): Paced<Collection<Entry> | undefined> {
  const frozen = SortedCollection.of(node);
  const oldOrder = node.userOrdered ? before?.values()[Symbol.iterator]() : undefined;
  let isSame = before !== undefined;
  for (const entry of now.values()) {
    const key = frozen.freeKey(entryKey(node, namingValues(entry)));
    const old = before?.get(key);
    const copy = (yield* freezeChild(entry, old)) as Entry;
    frozen.set(key, copy);
    isSame &&= copy === old && (!oldOrder || oldOrder.next().value === old);
    yield;
  }
  if (frozen.size === 0) return undefined;
  return isSame && frozen.size === before?.size ? before : frozen;
}
