// A lenient device enforces the constraints of a tree only where that tree is in use.
import type { BranchSchema, ChoiceSchema, DataSchema } from '../../models/yang/schema.js';
import { mayBeImplicit } from '../defaults/in-use.js';
import { branchAt, type DataNode } from '../xpath/data-node.js';
import type { Rule } from './rule.js';

/** Whether `rule` is about a container that holds nothing, or about a default in such a one. */
export function isOutOfUse({ kind }: Rule, node: DataNode): boolean {
  if (!node.implicit) return false;
  if (kind === 'shape') return !isInEntry(node.schema as BranchSchema);
  return node.schema.kind === 'container' || !node.parent?.parent || node.parent.implicit;
}

/** Whether a mandatory child of `parent` is wanted. That of another module is, where that has data. */
export function isInUse({ module, when }: DataSchema | ChoiceSchema, parent: DataNode): boolean {
  const { schema, slots } = branchAt(parent);
  const isOwn = 'slot' in schema ? schema.module === module : schema.kind !== 'root';
  // With a `when`, a module says itself where it is in use (RFC 7950 7.17).
  if (isOwn || (when.length > 0 && schema.kind !== 'root')) {
    if (!parent.implicit || !parent.parent || !('slot' in schema)) return true;
    return isNative(schema);
  }
  return schema.children.some(
    (child) => child.module === module && slots[child.slot] !== undefined,
  );
}

/** Whether an empty container is of the same module as the entry around it, or says when it applies. */
function isNative(container: DataSchema): boolean {
  const { parent, module, when } = container;
  if (!('slot' in parent) || when.length > 0) return true;
  return parent.module === module && (!mayBeImplicit(parent) || isNative(parent));
}

/** Whether the branch is, or is within, something that exists only where a client has made it. */
export function isInEntry(schema: BranchSchema): boolean {
  if (schema.kind === 'container' && !schema.presence) return isInEntry(schema.parent);
  return schema.kind !== 'root';
}
