import { parentOf, type SchemaNode } from '../lookup.js';
import type { BranchSchema, DataSchema, When } from '../schema.js';
import { Reach } from './reach.js';

/** Whether a `when` of children of `parent` reads those children, which it cannot see (RFC 7950 7.21.5). */
export function readsGuarded(
  when: When,
  parent: BranchSchema,
  reach = reachOfWhen(when, parent),
): 'yes' | 'no' | 'perhaps' {
  const guards = (node: SchemaNode | undefined): boolean =>
    node !== undefined && 'slot' in node && node.parent === parent && node.when.includes(when);
  const { entered, valued, isPartial } = reach;
  if ([...valued].some(guards)) return 'yes';
  for (const node of entered) {
    if (guards(node.parent) || (guards(node) && when.context === 'parent')) return 'yes';
  }
  const readsAncestor = [...valued].some((node) => isAbove(node, parent));
  return isPartial || readsAncestor || [...entered].some(guards) ? 'perhaps' : 'no';
}

export function reachOfWhen(when: When, parent: BranchSchema): Reach {
  const isOwner = (child: DataSchema): boolean => child.when.includes(when);
  const owner = when.context === 'self' ? parent.children.find(isOwner) : undefined;
  return new Reach(when.xpath, owner ?? parent);
}

function isAbove(ancestor: SchemaNode, node: BranchSchema | undefined): boolean {
  return node !== undefined && (node === ancestor || isAbove(ancestor, parentOf(node)));
}
