// Where RFC 6643 section 7 puts a module's objects.
import type { Declared, Mib, MibObject } from '../library/mib.js';
import type { Oid } from '../oid/oid.js';
import type { Status } from '../smi/definitions.js';
import type { SmiType } from './smi-type.js';

export interface Leaf {
  readonly name: string;
  readonly type: SmiType;
  readonly status: Status;
  /** Absent for a key that the MIB gives no object for. */
  readonly object?: MibObject;
  /** A key whose object belongs to another table, or that is used twice (RFC 6643 7.3). */
  readonly isReference: boolean;
  readonly group: Group;
}

interface Members {
  readonly mib: Mib;
  readonly status: Status;
  readonly oid: Oid;
  readonly leaves: Leaf[];
}

/** The scalars under one node. */
export interface Scalars extends Members {
  readonly kind: 'scalars';
  readonly container: string;
}

export interface Table extends Members {
  readonly kind: 'table';
  readonly container: string;
  readonly table: Declared | undefined;
  readonly row: MibObject;
  readonly keys: Leaf[];
  readonly implied: boolean;
}

/** Columns added to another table. */
export interface Augmentation extends Members {
  readonly kind: 'augmentation';
  readonly table: Declared | undefined;
  readonly row: MibObject;
  readonly base: Table;
}

export type Group = Scalars | Table | Augmentation;

const STATUSES: readonly Status[] = ['current', 'deprecated', 'obsolete'];

/** YANG lets nothing be more current than its parent, or than what it refers to in its module. */
export function oldest(...statuses: (Status | undefined)[]): Status {
  return STATUSES.findLast((status) => statuses.includes(status)) ?? 'current';
}

export const isWritable = ({ object, isReference }: Leaf): boolean =>
  !isReference && (object?.access === 'read-write' || object?.access === 'read-create');

export const isKey = (leaf: Leaf): boolean =>
  leaf.group.kind === 'table' && leaf.group.keys.includes(leaf);

/** The scalar group or table whose node holds a group's leaves. */
export const homeOf = (group: Group): Scalars | Table =>
  group.kind === 'augmentation' ? group.base : group;
