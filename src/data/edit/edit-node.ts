import type { DataSchema } from '../../models/yang/index.js';
import type { Child } from '../structure/children.js';
import type { Annotations, Branch } from '../tree.js';

/** RFC 6241 7.2. */
export type Operation = 'merge' | 'replace' | 'create' | 'delete' | 'remove';
export type DefaultOperation = 'merge' | 'replace' | 'none';

/** 'skip' is a node that was refused under continue-on-error, and so must stay as it is. */
export type NodeOperation = Operation | 'none' | 'skip';

/** RFC 7950 7.7.9 and 7.8.6. `anchor` is an entry key. */
export type Placement =
  | { readonly where: 'first' | 'last'; readonly anchor?: undefined }
  | {
      readonly where: 'before' | 'after';
      readonly anchor: string;
      /** The anchor's key values, or its value in a leaf-list. */
      readonly keys?: readonly string[];
      /** The anchor as the client wrote it. */
      readonly text: string;
    };

/** What an element's attributes ask for, besides its operation. */
export interface Modifiers {
  readonly insert?: Placement;
  readonly inactive?: boolean;
  /** The node is to go back to its default (RFC 6243 4.5.2). */
  readonly toDefault?: boolean;
  readonly annotations?: Annotations;
}

/**
 * One element of an edit. To keep a bulk edit small, leaves without attributes have no node:
 * they stand in the slots of their parent's `value`, and a new row uses that very branch.
 * Copy a node field by field: spreading a `WholeNode` would lose its getters.
 */
export interface EditNode {
  readonly schema: DataSchema;
  /** The entry key; '' for a node that is no entry. */
  readonly key: string;
  readonly operation: NodeOperation;
  readonly value: Child | undefined;
  readonly children: readonly EditNode[];
  readonly modifiers: Modifiers | undefined;
}

/** The part of an edit that is about the root, a container or a list entry. */
export interface BranchEdit extends Pick<EditNode, 'operation' | 'children'> {
  readonly value: Branch;
}

export function isBranchEdit(node: EditNode): node is EditNode & BranchEdit {
  return node.schema.kind === 'container' || node.schema.kind === 'list';
}

export function isRemoval(operation: NodeOperation): boolean {
  return operation === 'delete' || operation === 'remove';
}

export function isWrite(operation: NodeOperation): boolean {
  return operation === 'merge' || operation === 'replace' || operation === 'create';
}

/** The leaves without attributes that `edit` sets, other than keys. */
export function plainLeavesOf({ value: { schema, slots } }: BranchEdit): DataSchema[] {
  const keys = schema.kind === 'list' ? schema.keys.length : 0;
  return schema.children.filter(({ slot }) => slot >= keys && slots[slot] !== undefined);
}
