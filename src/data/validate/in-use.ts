// A lenient device enforces the constraints of a tree only where that tree is in use.
import type { BranchSchema, ChoiceSchema, DataSchema } from '../../models/yang/index.js';
import { branchAt, type DataNode } from '../xpath/data-node.js';
import type { Rule } from './rule.js';

/** Whether `rule` is about a container that holds nothing, or about a default in such a one. */
export function isOutOfUse({ kind }: Rule, node: DataNode): boolean {
  if (!node.implicit) return false;
  if (kind === 'shape') return !isInEntry(node.schema as BranchSchema);
  return node.schema.kind === 'container' || !node.parent?.parent || node.parent.implicit;
}

/** Whether a mandatory child of `parent` is wanted there. */
export function isInUse(demanded: DataSchema | ChoiceSchema, parent: DataNode): boolean {
  if (demanded.lostWhen) return false;
  const { schema, slots } = branchAt(parent);
  if (belongsTo(demanded, schema)) return isExpected(parent);
  return schema.children.some(
    ({ module, slot }) => module === demanded.module && slots[slot] !== undefined,
  );
}

/** An empty container is not, if it comes from another module or has lost its `when`. */
function isExpected({ implicit, schema, parent }: DataNode): boolean {
  if (!implicit || !parent || schema.kind !== 'container') return true;
  return !schema.lostWhen && belongsTo(schema, schema.parent) && isExpected(parent);
}

/** With a `when`, a module says itself where its part of another's tree applies (RFC 7950 7.17). */
function belongsTo({ module, when }: DataSchema | ChoiceSchema, parent: BranchSchema): boolean {
  if (parent.kind === 'root') return false;
  return !('slot' in parent) || parent.module === module || when.length > 0;
}

/** Whether the branch is, or is within, something that exists only where a client has made it. */
export function isInEntry(schema: BranchSchema): boolean {
  if (schema.kind === 'container' && !schema.presence) return isInEntry(schema.parent);
  return schema.kind !== 'root';
}
