import type { ChoiceSchema, DataSchema } from '../../../models/yang/index.js';
import { type BranchEdit, isBranchEdit, isRemoval, isWrite, plainLeavesOf } from '../edit-node.js';
import { isNonPresence } from '../../structure/inactive.js';
import { elementFault } from './fault.js';

const FEW_NODES = 8;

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

function namesTwoCases({ value, children }: BranchEdit, { cases }: ChoiceSchema): boolean {
  const isNamed = (node: DataSchema): boolean =>
    value.slots[node.slot] !== undefined || children.some(({ schema }) => schema === node);
  let named = 0;
  for (const { nodes } of cases) if (nodes.some(isNamed)) named++;
  return named > 1;
}

/** Refuses nodes of two cases of one choice (RFC 7950 8.3.1). */
export function checkCases(edit: BranchEdit): void {
  const { choices } = edit.value.schema;
  if (edit.children.length <= FEW_NODES && !choices.some((it) => namesTwoCases(edit, it))) return;
  const added = addsNodes(edit);
  for (const { name, cases } of choices) {
    const [first, second] = cases.flatMap(
      ({ nodes }) => nodes.find((node) => added.includes(node)) ?? [],
    );
    if (first === undefined || second === undefined) continue;
    const message = `${first.name} and ${second.name} are in different cases of choice ${name}; give only one`;
    throw elementFault('bad-element', second.name, message);
  }
}
