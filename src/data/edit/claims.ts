import type { Paced } from '../../base/index.js';
import type { DataSchema } from '../../models/yang/index.js';
import type { Pace } from '../structure/pace.js';
import type { Branch } from '../tree.js';
import { type BranchEdit, type EditNode, isBranchEdit, plainLeavesOf } from './edit-node.js';

/** The elements that named one node, oldest first; none for a leaf without attributes. */
export type Claim = readonly EditNode[];

/** By entry key. */
export type Claims = ReadonlyMap<string, Claim>;

/** A node as it was when a draft began, as the draft has it, and as others have left it. */
export interface Versions<Node = Branch> {
  readonly base: Node;
  readonly mine: Node;
  readonly theirs: Node;
}

/** Whether the claim is on all that is below its node too: any operation but merge and none. */
export function isExclusive(claim: readonly Pick<EditNode, 'operation'>[]): boolean {
  return claim.some(({ operation }) => operation !== 'merge' && operation !== 'none');
}

function isIgnored(node: EditNode): boolean {
  if (node.operation === 'skip') return true;
  return node.operation === 'none' && !isBranchEdit(node) && node.modifiers === undefined;
}

/** The children that the edits of one branch named. */
export function* claimsOf(
  edits: readonly BranchEdit[],
  pace: Pace,
): Paced<ReadonlyMap<DataSchema, Claims>> {
  const claims = new Map<DataSchema, Map<string, EditNode[]>>();
  const claim = (schema: DataSchema, key: string): EditNode[] => {
    const ofSchema = claims.get(schema) ?? new Map<string, EditNode[]>();
    const nodes = ofSchema.get(key) ?? [];
    claims.set(schema, ofSchema.set(key, nodes));
    return nodes;
  };
  for (const edit of edits) {
    for (const schema of plainLeavesOf(edit)) claim(schema, '');
    for (const node of edit.children) {
      if (!isIgnored(node)) claim(node.schema, node.key).push(node);
      if (pace.isDue()) yield;
    }
  }
  return claims;
}
