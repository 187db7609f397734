import type { Paced } from '../../base/index.js';
import type { BranchBuilder } from '../structure/branch-builder.js';
import { childOf, orderIn } from '../structure/children.js';
import type { RepeatedSchema } from '../structure/entry-key.js';
import { inOrder, movedKeys } from '../structure/moved-keys.js';
import type { Pace } from '../structure/pace.js';
import { differingKeys } from '../structure/tree-map.js';
import type { UserOrder } from '../structure/user-order.js';
import { place } from './arrange.js';
import type { Claims, Versions } from './claims.js';
import type { Placement } from './edit-node.js';

interface Context {
  /** Reports a conflict over an entry's place; true if the draft's place wins. */
  readonly settle: (key: string, what: string) => boolean;
  readonly pace: Pace;
}

/** The entries that the draft added or moved, each with the last `insert` it was given. */
type Placed = ReadonlyMap<string, Placement | undefined>;

function* placedBy(
  orders: Versions<UserOrder | undefined>,
  claims: Claims,
  { settle, pace }: Context,
): Paced<Placed> {
  const { base, mine, theirs } = orders;
  const [moved, theyMoved] = [movedKeys(base, mine), movedKeys(base, theirs)];
  const isIn = (order: UserOrder | undefined, key: string): boolean =>
    order?.ranks.has(key) ?? false;
  const placed = new Map<string, Placement | undefined>();
  for (const key of new Set([...differingKeys(base?.ranks, mine?.ranks), ...claims.keys()])) {
    if (pace.isDue()) yield;
    const insert = claims.get(key)?.findLast((node) => node.modifiers?.insert)?.modifiers?.insert;
    const isNew = !isIn(base, key) && !isIn(theirs, key);
    if (!isIn(mine, key) || !(isNew || insert !== undefined || moved.has(key))) continue;
    const anchor = insert?.anchor;
    const lostAnchor =
      anchor !== undefined && isIn(base, anchor) && isIn(mine, anchor) && !isIn(theirs, anchor);
    if (lostAnchor && !settle(key, 'is placed by an entry that another commit deleted')) continue;
    const movedElsewhere = theyMoved.has(key) && theirs?.previous(key) !== mine?.previous(key);
    if (!movedElsewhere || settle(key, 'was moved by another commit')) placed.set(key, insert);
  }
  return placed;
}

/** `keys`, which are in order, split where they are not neighbours. */
function* runsOf(order: UserOrder, keys: readonly string[], pace: Pace): Paced<string[][]> {
  const runs: string[][] = [];
  for (const key of keys) {
    const run = runs.at(-1);
    if (run !== undefined && order.previous(key) === run.at(-1)) run.push(key);
    else runs.push([key]);
    if (pace.isDue()) yield;
  }
  return runs;
}

/** How many entries at the start of a run were placed by what comes before them. */
function leaningBack(run: readonly string[], placed: Placed): number {
  let count = 0;
  run.forEach((key, index) => {
    const insert = placed.get(key);
    const follows =
      insert?.where === 'after' && (!placed.has(insert.anchor) || (count > 0 && count === index));
    if (follows || insert?.where === 'first') count = index + 1;
  });
  return count;
}

/**
 * Gives the entries that a draft added or moved their places among the present ones. Where others
 * have put entries into the same gap, "first" and "after" keep to its start and the rest to its end.
 */
export function* rebaseOrder(
  builder: BranchBuilder,
  schema: RepeatedSchema,
  { base, mine, theirs }: Versions,
  claims: Claims,
  context: Context,
): Paced<void> {
  const order = orderIn(mine, schema);
  if (order === undefined) return;
  const placed = yield* placedBy(
    { base: orderIn(base, schema), mine: order, theirs: orderIn(theirs, schema) },
    claims,
    context,
  );
  const isGone = (key: string): boolean => childOf(builder, schema, key) === undefined;
  const keys = inOrder(order, placed.keys()).filter((key) => !isGone(key));
  for (const run of yield* runsOf(order, keys, context.pace)) {
    let [before, after] = [order.previous(run[0]), order.next(run.at(-1))];
    while (before !== undefined && isGone(before)) before = order.previous(before);
    while (after !== undefined && (isGone(after) || placed.has(after))) after = order.next(after);
    const atEnd: Placement =
      after === undefined ? { where: 'last' } : { where: 'before', anchor: after, text: '' };
    const split = leaningBack(run, placed);
    for (const [index, key] of run.entries()) {
      if (index < split) builder.placeAfter(schema, key, run[index - 1] ?? before);
      else place(builder, schema, key, atEnd);
      if (context.pace.isDue()) yield;
    }
  }
}
