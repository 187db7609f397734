// A draft that writes a node after others have changed it means to overwrite their change.
import type { Paced } from '../../base/index.js';
import type { BranchSchema, DataSchema } from '../../models/yang/index.js';
import { BranchBuilder, emptyBranch } from '../structure/branch-builder.js';
import {
  type Child,
  childOf,
  isBranch,
  isRepeated,
  isSameSlot,
  orderIn,
} from '../structure/children.js';
import {
  concealInactive,
  isInactive,
  isNonPresence,
  revealInactive,
} from '../structure/inactive.js';
import { Pace } from '../structure/pace.js';
import type { Branch } from '../tree.js';
import { type Claim, type Claims, claimsOf, isExclusive, type Versions } from './claims.js';
import { type BranchEdit, isBranchEdit } from './edit-node.js';
import { rebase } from './rebase.js';

type Pair<Node> = Pick<Versions<Node>, 'base' | 'mine'>;

/** A list entry with only its keys, or an empty container. */
function bare(schema: BranchSchema, like: Child | undefined): Branch {
  if (schema.kind !== 'list' || !isBranch(like)) return emptyBranch(schema);
  return { schema, slots: like.slots.slice(0, schema.keys.length) };
}

function writes(claim: Claim): boolean {
  return claim.length === 0 || claim.some(({ operation }) => operation !== 'none');
}

/** Inactive nodes are hidden from most writers, so a replacement does not mean to drop them. */
function holdsInactive(child: Child | undefined): boolean {
  return isBranch(child) && child.marks !== undefined;
}

function* inBranch(trees: Versions, edits: readonly BranchEdit[], pace: Pace): Paced<Pair<Branch>> {
  const { base, mine, theirs } = trees;
  const built = { base: new BranchBuilder(base), mine: new BranchBuilder(mine) };
  const claims = yield* claimsOf(edits, pace);
  for (const [schema, ofSchema] of claims) {
    if (isSameSlot(base, theirs, schema)) continue;
    for (const [key, claim] of ofSchema) {
      const [was, my, their] = [base, mine, theirs].map((tree) => childOf(tree, schema, key));
      const nodes = yield* inNode(schema, { base: was, mine: my, theirs: their }, claim, pace);
      const setsActivity = claim.some(({ modifiers }) => modifiers?.inactive !== undefined);
      built.base.put(
        schema,
        key,
        nodes.base,
        isInactive(setsActivity ? theirs : base, schema, key),
      );
      built.mine.put(schema, key, nodes.mine);
      if (claim.some(({ modifiers }) => modifiers?.insert))
        placeAsIn(theirs, built.base, schema, key);
      if (pace.isDue()) yield;
    }
  }
  takeDisplacedCases(built.base, trees, claims);
  return { base: built.base.finish(), mine: built.mine.finish() };
}

function* inNode(
  schema: DataSchema,
  nodes: Versions<Child | undefined>,
  claim: Claim,
  pace: Pace,
): Paced<Pair<Child | undefined>> {
  const { base, mine, theirs } = nodes;
  if (base === theirs) return nodes;
  if (isExclusive(claim)) return holdsInactive(theirs) ? nodes : { base: theirs, mine };
  if (schema.kind !== 'container' && schema.kind !== 'list') {
    return writes(claim) ? { base: theirs, mine } : nodes;
  }
  const empty = bare(schema, mine ?? theirs ?? base);
  const of = (child: Child | undefined) => (child ?? empty) as Branch;
  const edits = claim.filter(isBranchEdit);
  const below = yield* inBranch(
    { base: of(base), mine: of(mine), theirs: of(theirs) },
    edits,
    pace,
  );
  if (theirs !== undefined || isNonPresence(schema) || !writes(claim)) {
    return { base: below.base, mine: mine && below.mine };
  }
  // They deleted the node. It comes back with what the draft put in it, and not with the rest.
  const kept = yield* rebase({ ...below, theirs: empty }, edits, {
    resolution: 'prefer-candidate',
  });
  return { base: undefined, mine: mine && revealInactive(kept) };
}

function placeAsIn(theirs: Branch, base: BranchBuilder, schema: DataSchema, key: string): void {
  const order = orderIn(theirs, schema);
  const isInBase = (each: string): boolean => childOf(base, schema, each) !== undefined;
  if (!isRepeated(schema) || !order?.ranks.has(key) || !isInBase(key)) return;
  let anchor = order.previous(key);
  while (anchor !== undefined && !isInBase(anchor)) anchor = order.previous(anchor);
  base.placeAfter(schema, key, anchor);
}

/** Writing one case of a choice also overwrites its other cases (RFC 7950 7.9). */
function takeDisplacedCases(
  base: BranchBuilder,
  { mine, theirs }: Versions,
  claims: ReadonlyMap<DataSchema, Claims>,
): void {
  const isWritten = (node: DataSchema): boolean =>
    mine.slots[node.slot] !== undefined && [...(claims.get(node)?.values() ?? [])].some(writes);
  for (const { cases } of base.schema.choices) {
    const written = cases.find(({ nodes }) => nodes.some(isWritten));
    const displaced = cases.filter((each) => written && each !== written);
    for (const node of displaced.flatMap(({ nodes }) => nodes)) base.copy(node, theirs);
  }
}

/**
 * Gives `base` their version of each node that `edits` wrote, so that a later rebase finds no
 * conflict there. `mine` has had the edits applied already.
 */
export function* overwrite(trees: Versions, edits: readonly BranchEdit[]): Paced<Pair<Branch>> {
  if (trees.base === trees.theirs) return trees;
  const theirs = revealInactive(trees.theirs);
  if (isExclusive(edits)) return holdsInactive(theirs) ? trees : { ...trees, base: trees.theirs };
  const revealed = { base: revealInactive(trees.base), mine: revealInactive(trees.mine), theirs };
  const { base, mine } = yield* inBranch(revealed, edits, new Pace());
  return { base: concealInactive(base), mine: concealInactive(mine) };
}
