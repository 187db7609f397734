import {
  branchOf,
  collectionOf,
  entryKey,
  keysOf,
  type Branch,
  type LeafList,
  type List,
  type Slot,
} from '../../data/index.js';
import type { DataSchema, ListSchema } from '../../models/yang/index.js';

function entries(schema: ListSchema, read: List, derived: List | undefined): List | undefined {
  const kept = Array.from(read.values()).flatMap((entry) => {
    if (schema.keys.length === 0) return entry;
    const twin = derived?.get(entryKey(schema, keysOf(entry)));
    // An entry of state that has nothing but its keys is state all the same.
    return underivedState(entry, twin) ?? (twin || schema.config ? [] : entry);
  });
  return kept.length > 0 ? collectionOf(schema, kept) : undefined;
}

function underived(schema: DataSchema, read: Slot, derived: Slot | undefined): Slot | undefined {
  if (schema.kind === 'list') return entries(schema, read as List, derived as List | undefined);
  if (schema.kind === 'container') {
    const isSign = schema.presence && !schema.config && derived === undefined;
    return (
      underivedState(read as Branch, derived as Branch | undefined) ?? (isSign ? read : undefined)
    );
  }
  const known = derived ?? (schema.kind === 'leaf' ? schema.default : undefined);
  if (schema.config || read === known) return undefined;
  if (schema.kind !== 'leaf-list' || derived === undefined) return read;
  const textOf = (values: Slot) => JSON.stringify([...(values as LeafList).values()]);
  return textOf(read) === textOf(derived) ? undefined : read;
}

/**
 * The state in `read` that a twin does not work out for itself, as `derived` shows, with the keys
 * that lead to it. A state file wins over derived state, so the rest would outlast later edits.
 */
export function underivedState(read: Branch, derived: Branch | undefined): Branch | undefined {
  const { schema } = read;
  const keyCount = schema.kind === 'list' ? schema.keys.length : 0;
  const slots = read.slots.map((slot, at) => {
    const child = schema.children[at];
    return slot === undefined || !child || at < keyCount
      ? slot
      : underived(child, slot, derived?.slots[at]);
  });
  return slots.slice(keyCount).some((slot) => slot !== undefined)
    ? branchOf(schema, slots)
    : undefined;
}
