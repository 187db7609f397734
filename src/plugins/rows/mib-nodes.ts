import { oidOf } from '../../models/mib/oid/smi-extensions.js';
import type {
  BranchSchema,
  ContainerSchema,
  LeafSchema,
  ListSchema,
} from '../../models/yang/schema.js';
import { derivesFrom } from '../../models/yang/values.js';

/** A table's list, or the container of some scalars. */
export type Holder = ListSchema | ContainerSchema;

/** The configuration nodes that hold MIB objects. */
export function holdersIn(parent: BranchSchema): Holder[] {
  return parent.children.flatMap((child) => {
    if (!child.config || (child.kind !== 'list' && child.kind !== 'container')) return [];
    const own = leavesOf(child).some((leaf) => oidOf(leaf)) ? [child] : [];
    return child.kind === 'list' ? own : [...own, ...holdersIn(child)];
  });
}

export function leavesOf(holder: Holder): LeafSchema[] {
  return holder.children.filter((child) => child.kind === 'leaf').filter((leaf) => leaf.config);
}

/** The leaves whose type is one of the textual conventions of RFC 2579. */
export function leavesOfType(holder: Holder, convention: string): LeafSchema[] {
  return leavesOf(holder).filter((leaf) => derivesFrom(leaf.type, 'SNMPv2-TC', convention));
}

/** A leaf's path from its parent, as the plug-in API takes it. */
export const nameOf = ({ module, name }: LeafSchema): string => `${module.name}:${name}`;
