import {
  isBranchEdit,
  isNonPresence,
  plainLeavesOf,
  stepTo,
  type BranchEdit,
  type NodeOperation,
  type Path,
} from '../../data/index.js';
import type { Access } from './rules.js';

export interface Touched {
  readonly path: Path;
  /** The rights besides `read`, any of which could let the edit through. */
  readonly rights: readonly Access[];
}

const RIGHTS: Readonly<Record<Exclude<NodeOperation, 'skip'>, Touched['rights']>> = {
  create: ['create'],
  delete: ['delete'],
  remove: ['delete'],
  merge: ['update', 'create'],
  replace: ['update', 'create'],
  none: ['update', 'create', 'delete'],
};

/**
 * The nodes whose existence or value decides the answer to an edit. One that only leads to
 * others is not among them, since it needs no right (RFC 8341 3.2.5).
 */
export function* touchedNodes(edit: BranchEdit, above: Path = []): Iterable<Touched> {
  if (edit.operation !== 'none' && edit.operation !== 'skip') {
    const rights = RIGHTS[edit.operation];
    for (const schema of plainLeavesOf(edit)) yield { path: [...above, { schema }], rights };
  }
  for (const node of edit.children) {
    const { schema, operation, modifiers } = node;
    if (operation === 'skip') continue;
    const path = [...above, stepTo(schema, node.value)];
    const touched = { path, rights: RIGHTS[operation] };
    const anchor = modifiers?.insert;
    if (anchor?.anchor !== undefined)
      yield { path: [...above, { schema, keys: anchor.keys }], rights: [] };
    const mayOnlyLead = (operation === 'merge' || operation === 'none') && !modifiers;
    if (!isBranchEdit(node)) {
      if (operation !== 'none' || modifiers) yield touched;
      continue;
    }
    let isDeadEnd = mayOnlyLead && !isNonPresence(schema);
    if (!mayOnlyLead) yield touched;
    for (const inner of touchedNodes(node, path)) {
      isDeadEnd = false;
      yield inner;
    }
    if (isDeadEnd) yield touched;
  }
}
