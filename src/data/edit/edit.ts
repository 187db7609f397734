import type { Work } from '../../work/work.js';
import type { NetconfError } from '../netconf-error.js';
import type { Path } from '../path.js';
import { stepTo } from '../structure/children.js';
import type { Branch } from '../tree.js';
import { applyEdit, type ApplyOptions } from './apply-edit.js';
import {
  type BranchEdit,
  isBranchEdit,
  type NodeOperation,
  type Operation,
  plainLeavesOf,
} from './edit-node.js';

export type { DefaultOperation, Operation } from './edit-node.js';

export interface NamedNode {
  readonly path: Path;
  readonly operation: Operation;
}

export interface Applied {
  readonly root: Branch;
  /** What was left out of a continue-on-error edit. */
  readonly errors: readonly NetconfError[];
}

/** A change that has been read and type-checked, and can be applied to any tree. */
export interface Edit {
  readonly top: BranchEdit;
  /** The nodes that it asks to write or remove, parents first. The root's path is empty. */
  named(): Iterable<NamedNode>;
  applyTo(root: Branch): Work<Applied>;
}

function* named(path: Path, operation: NodeOperation): Iterable<NamedNode> {
  if (operation !== 'none' && operation !== 'skip') yield { path, operation };
}

function* namedBelow(edit: BranchEdit, above: Path): Iterable<NamedNode> {
  for (const schema of plainLeavesOf(edit)) yield* named([...above, { schema }], edit.operation);
  for (const node of edit.children) {
    const path = [...above, stepTo(node.schema, node.value)];
    const isMarkedOrMoved = node.operation === 'none' && node.modifiers !== undefined;
    yield* named(path, isMarkedOrMoved ? 'merge' : node.operation);
    if (isBranchEdit(node)) yield* namedBelow(node, path);
  }
}

export function editOf(top: BranchEdit, options: ApplyOptions): Edit {
  return {
    top,
    *named() {
      if (top.operation === 'replace') yield* named([], top.operation);
      yield* namedBelow(top, []);
    },
    applyTo: (root) => applyEdit(root, top, options),
  };
}

/** The edit whose result is `root` itself, inactive nodes included, whatever it is applied to. */
export function replaceAll(root: Branch): Edit {
  return {
    top: { operation: 'replace', value: { schema: root.schema, slots: [] }, children: [] },
    named: () => named([], 'replace'),
    *applyTo() {
      yield;
      return { root, errors: [] };
    },
  };
}
