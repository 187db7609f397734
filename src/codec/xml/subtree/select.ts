import {
  collectionOf,
  entryKey,
  keysOf,
  leafListOf,
  pruned,
  SortedCollection,
  type AnyContent,
  type Branch,
  type List,
  type Slot,
} from '../../../data/index.js';
import type { Paced } from '../../../base/index.js';
import type { DataSchema, LeafListSchema, ListSchema } from '../../../models/yang/index.js';
import { filterXml } from './filter-xml.js';
import { bucketKey, type Match, type Selection, type Selector } from './selection.js';

const STEPS_PER_YIELD = 64;

/** What `selections` take of a container or list entry; undefined if nothing. */
export function* selectBranch(
  branch: Branch,
  selections: readonly Selection[],
): Paced<Branch | undefined> {
  const selectors = yield* selectorsMatching(branch, selections);
  if (selectors.length === 0) return undefined;
  if (selectors.some((selector) => selector.takesAll)) return branch;
  const slots = matchedContent(branch, selectors);
  for (const [schema, asked] of childSelections(selectors)) {
    const slot = branch.slots[schema.slot];
    if (slot === undefined) continue;
    const taken = asked.some(({ whole }) => whole) ? slot : yield* selectPart(schema, slot, asked);
    if (taken !== undefined) slots[schema.slot] = taken;
  }
  if (slots.length === 0) return undefined;
  keysOf(branch).forEach((key, slot) => (slots[slot] = key));
  return pruned(branch, slots);
}

function* selectorsMatching(branch: Branch, selections: readonly Selection[]): Paced<Selector[]> {
  const matching: Selector[] = [];
  const holds = (match: Match): boolean => matchedValues(branch, match).length > 0;
  let steps = 0;
  for (const selection of selections) {
    for (const { leaves, buckets } of selection.groups.values()) {
      if (++steps % STEPS_PER_YIELD === 0) yield;
      const bucket = buckets.get(bucketKey(leaves.map((leaf) => branch.slots[leaf.slot])));
      for (const selector of bucket?.selectors ?? []) {
        if (++steps % STEPS_PER_YIELD === 0) yield;
        if (selector.conditions.every((matches) => matches.some(holds))) matching.push(selector);
      }
    }
  }
  return matching;
}

function matchedValues(branch: Branch, { schema, values }: Match): string[] {
  if (schema.kind === 'leaf') return values.filter((value) => value === branch.slots[schema.slot]);
  const entries = leafListOf(branch, schema);
  return values.filter((value) => entries?.get(entryKey(schema, [value])) !== undefined);
}

/** RFC 6241 6.2.5: the nodes that satisfied a content match are in the output. */
function matchedContent(branch: Branch, selectors: readonly Selector[]): (Slot | undefined)[] {
  const slots: (Slot | undefined)[] = [];
  const entries = new Map<LeafListSchema, Set<string>>();
  for (const match of selectors.flatMap((selector) => selector.conditions.flat())) {
    const { schema } = match;
    for (const value of matchedValues(branch, match)) {
      if (schema.kind === 'leaf') slots[schema.slot] = value;
      else entries.set(schema, (entries.get(schema) ?? new Set<string>()).add(value));
    }
  }
  for (const [schema, values] of entries) {
    const ordered = schema.userOrdered ? leafListOf(branch, schema)?.values() : values;
    const kept = Array.from(ordered ?? []).filter((value) => values.has(value));
    slots[schema.slot] = collectionOf(schema, kept);
  }
  return slots;
}

function childSelections(selectors: readonly Selector[]): Map<DataSchema, Selection[]> {
  const asked = new Map<DataSchema, Selection[]>();
  for (const selector of selectors) {
    for (const [schema, selection] of selector.children) {
      const others = asked.get(schema);
      if (others) others.push(selection);
      else asked.set(schema, [selection]);
    }
  }
  return asked;
}

function* selectPart(
  schema: DataSchema,
  slot: Slot,
  selections: readonly Selection[],
): Paced<Slot | undefined> {
  if (schema.kind === 'container') return yield* selectBranch(slot as Branch, selections);
  if (schema.kind === 'list') return yield* selectEntries(schema, slot as List, selections);
  const containers = selections.flatMap((selection) => selection.inside);
  if (containers.length === 0) return undefined;
  const element = yield* filterXml((slot as AnyContent).element, containers);
  return element && { element };
}

function* selectEntries(
  schema: ListSchema,
  list: List,
  selections: readonly Selection[],
): Paced<List | undefined> {
  const selected = SortedCollection.of(schema);
  let steps = 0;
  for (const entry of candidatesIn(schema, list, selections)) {
    if (steps++ % STEPS_PER_YIELD === 0) yield;
    const taken = entry && (yield* selectBranch(entry, selections));
    if (taken) selected.set(selected.freeKey(entryKey(schema, keysOf(taken))), taken);
  }
  return selected.size > 0 ? (selected as List) : undefined;
}

/** The entries that may match: looked up if the filter gives keys and that is the shorter way. */
function* candidatesIn(
  schema: ListSchema,
  list: List,
  selections: readonly Selection[],
): Iterable<Branch | undefined> {
  const groups = selections.flatMap((selection) => [...selection.groups.values()]);
  const lookUps = groups.reduce((sum, group) => sum + group.buckets.size, 0);
  const needsOrder = schema.userOrdered && lookUps > 1;
  if (needsOrder || !groups.every((group) => group.keyed) || isShorter(list, schema, lookUps)) {
    yield* list.values();
    return;
  }
  for (const group of groups) {
    for (const { values } of group.buckets.values()) yield list.get(entryKey(schema, values));
  }
}

/** Asked only of a list within a list, where the look-ups would repeat for every outer entry. */
function isShorter(list: List, schema: ListSchema, lookUps: number): boolean {
  let above = schema.parent;
  while (above.kind === 'container') above = above.parent;
  return above.kind === 'list' && lookUps > STEPS_PER_YIELD && list.size < lookUps;
}
