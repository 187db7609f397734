import type { DataSchema, LeafListSchema } from '../../models/yang/index.js';
import { collectionOf, pruned } from '../nodes.js';
import { MappedList } from '../overlay/mapped-list.js';
import { isVoid } from '../structure/inactive.js';
import type { Branch, LeafList, List, Slot } from '../tree.js';
import { defaultsOf } from './in-use.js';

/** `branch` without the nodes that hold their default (RFC 6243 3.2). Lists are trimmed as read. */
export function withoutDefaults(branch: Branch): Branch {
  const { slots } = branch;
  return pruned(
    branch,
    branch.schema.children.map((schema) => {
      const slot = slots[schema.slot];
      return slot === undefined ? slot : trimmed(schema, slot);
    }),
  );
}

function trimmed(schema: DataSchema, slot: Slot): Slot | undefined {
  switch (schema.kind) {
    case 'list':
      return new MappedList(slot as List, withoutDefaults, []);
    case 'container': {
      const container = withoutDefaults(slot as Branch);
      return isVoid(container) ? undefined : container;
    }
    case 'leaf-list':
      return holdsDefaults(schema, slot as LeafList) ? undefined : slot;
    default:
      return defaultsOf(schema)[0] === slot ? undefined : slot;
  }
}

/** A leaf-list's defaults apply as a whole or not at all (RFC 7950 7.7.2). */
function holdsDefaults(schema: LeafListSchema, entries: LeafList): boolean {
  if (entries.size !== schema.defaults.length) return false;
  const defaults = [...collectionOf(schema, schema.defaults).values()];
  return [...entries.values()].every((value, index) => value === defaults[index]);
}
