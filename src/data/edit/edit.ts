import type { Paced } from '../../base/index.js';
import type { NetconfError } from '../refusal.js';
import type { Branch } from '../tree.js';
import { applyEdit, type ApplyOptions } from './apply-edit.js';
import type { BranchEdit } from './edit-node.js';

export interface Applied {
  readonly root: Branch;
  /** What was left out of a continue-on-error edit. */
  readonly errors: readonly NetconfError[];
}

/** A change that has been read and type-checked, and can be applied to any tree. */
export interface Edit {
  readonly top: BranchEdit;
  applyTo(root: Branch): Paced<Applied>;
}

export function editOf(top: BranchEdit, options: ApplyOptions): Edit {
  return { top, applyTo: (root) => applyEdit(root, top, options) };
}

/** The edit whose result is `root` itself, inactive nodes included, whatever it is applied to. */
export function replaceAll(root: Branch): Edit {
  return {
    top: { operation: 'replace', value: { schema: root.schema, slots: [] }, children: [] },
    *applyTo() {
      yield;
      return { root, errors: [] };
    },
  };
}
