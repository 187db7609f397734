// What the children of one element may not do to each other.
import type { Work } from '../../work/work.js';
import type { DataSchema } from '../../yang/schema.js';
import {
  type BranchEdit,
  type EditNode,
  isBranchEdit,
  isRemoval,
  isWrite,
  plainLeavesOf,
} from '../edit/edit-node.js';
import { formatPath } from '../format-path.js';
import { childOf, isRepeated, isSameChild, stepTo } from '../structure/children.js';
import { isNonPresence } from '../structure/inactive.js';
import type { Pace } from '../structure/pace.js';
import { mayRepeat } from '../structure/sorted-collection.js';
import { elementFault, givenTwice } from './fault.js';

function addsNodes(edit: BranchEdit): DataSchema[] {
  const adding = edit.children.filter((node) => {
    const { schema, operation, modifiers } = node;
    if (modifiers?.inactive || modifiers?.toDefault || isRemoval(operation)) return false;
    if (modifiers?.inactive === false) return true;
    return isBranchEdit(node) && isNonPresence(schema)
      ? addsNodes(node).length > 0
      : isWrite(operation);
  });
  return [...plainLeavesOf(edit), ...new Set(adding.map(({ schema }) => schema))];
}

/** Refuses nodes of two cases of one choice (RFC 7950 8.3.1). */
export function checkCases(edit: BranchEdit): void {
  const added = addsNodes(edit);
  for (const { name, cases } of edit.value.schema.choices) {
    const [first, second] = cases.flatMap(
      ({ nodes }) => nodes.find((node) => added.includes(node)) ?? [],
    );
    if (first === undefined || second === undefined) continue;
    const message = `${first.name} and ${second.name} are in different cases of choice ${name}; give only one`;
    throw elementFault('bad-element', second.name, message);
  }
}

function* groupsOf(nodes: readonly EditNode[], pace: Pace): Work<Iterable<EditNode[]>> {
  const firsts = new Map<DataSchema, Map<string, EditNode>>();
  const groups = new Map<EditNode, EditNode[]>();
  for (const node of nodes) {
    const { schema, key, operation } = node;
    if (pace.isDue()) yield;
    if (operation === 'skip' || (isRepeated(schema) && mayRepeat(schema))) continue;
    let byKey = firsts.get(schema);
    if (byKey === undefined) firsts.set(schema, (byKey = new Map<string, EditNode>()));
    const first = byKey.get(key);
    if (first === undefined) byKey.set(key, node);
    else if (!groups.get(first)?.push(node)) groups.set(first, [first, node]);
  }
  return groups.values();
}

function checkLeavesAgree(parts: readonly BranchEdit[], what: string): void {
  const values = new Map<DataSchema, unknown>();
  for (const part of parts) {
    for (const leaf of plainLeavesOf(part)) {
      const value = childOf(part.value, leaf, '');
      if ((values.get(leaf) ?? value) !== value) {
        const message = `${what} is given twice, with different values for ${leaf.name}; keep one`;
        throw elementFault('bad-element', leaf.name, message);
      }
      values.set(leaf, value);
    }
  }
}

/**
 * Refuses a node that is given twice. An edit may repeat a node, and its elements then apply in
 * order, unless the later one would silently overwrite what the earlier one sets.
 */
export function* checkRepeats(nodes: readonly EditNode[], isEdit: boolean, pace: Pace): Work<void> {
  for (const group of yield* groupsOf(nodes, pace)) {
    const { schema, value } = group[0] as EditNode;
    const what = formatPath([stepTo(schema, value)]).replace(`/${schema.module.name}:`, '');
    if (!isEdit) throw givenTwice(schema.name, what);
    if (group.some(({ operation }) => isRemoval(operation))) continue;
    const writes = group.filter(({ operation }) => isWrite(operation));
    const parts = group.filter(isBranchEdit);
    const overwrites =
      parts.length > 0
        ? writes.slice(1).some(({ operation }) => operation === 'replace')
        : writes.some((node) => !isSameChild(node.value, writes[0]?.value));
    if (overwrites) throw givenTwice(schema.name, what);
    checkLeavesAgree(parts, what);
    const children = parts.flatMap((part) => part.children);
    yield* checkRepeats(children, isEdit, pace);
  }
}
