import type { Paced } from '../../../base/index.js';
import {
  diff,
  isBranch,
  withNodeAt,
  type Branch,
  type Change,
  type Path,
} from '../../../data/index.js';
import type { Schema } from '../../../models/yang/index.js';
import type { Policy } from '../../access/policy.js';
import type { Selector } from '../../read/selectors.js';
import { Footprint, isUserOrdered } from './footprint.js';
import { freeze } from './freeze.js';

/** A datastore at one moment, as one subscription sees it. */
export interface Picture {
  /** The configuration that it was taken from, in which changes are cheap to find. */
  readonly stored: Branch;
  readonly policy: Policy;
  readonly select: Selector | undefined;
  /** What the user may read, before the filter. If `isFrozen`, a plain copy of what it selected. */
  readonly tree: Branch;
  readonly isFrozen: boolean;
}

export interface Comparison {
  readonly changes: readonly Change[];
  /** Enough of the later picture to give the changes their values and places. */
  readonly after: Branch;
}

const NOTHING: ReadonlySet<string> = new Set();

/** All that the subscription selects. */
export function* selectionIn({ tree, select, isFrozen }: Picture, schema: Schema): Paced<Branch> {
  return select && !isFrozen ? yield* select.apply(tree, schema) : tree;
}

/** What differs between two pictures. The nodes at `alsoWanted` are whole in the result's tree. */
export function* compare(
  before: Picture,
  after: Picture,
  schema: Schema,
  alsoWanted: readonly Path[] = [],
): Paced<Comparison> {
  if (before.isFrozen && after.isFrozen) return yield* differences(before.tree, after.tree);
  const cheaply = yield* compareTouched(before, after, schema, alsoWanted);
  if (cheaply) return cheaply;
  const was = yield* freeze(yield* selectionIn(before, schema));
  return yield* differences(was, yield* freeze(yield* selectionIn(after, schema), was));
}

/** A picture with state, copied since state does not stand still. It costs all that is selected. */
export function* frozen(picture: Picture, schema: Schema, earlier?: Picture): Paced<Picture> {
  const tree = yield* freeze(yield* selectionIn(picture, schema), earlier?.tree);
  return { ...picture, tree, isFrozen: true };
}

/** Like `frozen`, but reads only the entries whose configuration changed. Undefined if it cannot. */
export function* frozenWhereTouched(
  picture: Picture,
  schema: Schema,
  earlier: Picture,
): Paced<Picture | undefined> {
  const comparison = yield* compareTouched(earlier, picture, schema, []);
  if (!comparison) return undefined;
  let { tree } = earlier;
  for (const { kind, path, after } of comparison.changes) {
    const node = path.at(-1)?.schema;
    const isPlaced = node && isUserOrdered(node) && (kind === 'create' || kind === 'move');
    if (isPlaced || path.some(({ keys }) => keys?.length === 0)) return undefined;
    tree = withNodeAt(tree, path, isBranch(after) ? yield* freeze(after) : after);
    yield;
  }
  return { ...picture, tree, isFrozen: true };
}

/** Undefined if a node may have come into view, or gone from it, although it has not changed. */
function* compareTouched(
  before: Picture,
  after: Picture,
  schema: Schema,
  alsoWanted: readonly Path[],
): Paced<Comparison | undefined> {
  const tested = after.select ? after.select.testedNames?.() : NOTHING;
  if (!tested || before.policy !== after.policy || before.select !== after.select) return undefined;
  const footprint = new Footprint();
  for (const path of alsoWanted) footprint.add(path);
  yield* footprint.addChanges(before.stored, after.stored, tested);
  if (footprint.isEmpty) return { changes: [], after: after.tree };
  function* partOf(picture: Picture): Paced<Branch> {
    const tree = yield* footprint.cut(picture.tree, tested ?? NOTHING);
    return yield* selectionIn({ ...picture, tree }, schema);
  }
  for (;;) {
    const comparison = yield* differences(yield* partOf(before), yield* partOf(after));
    // A node that seems to come or go may owe that to the cut, so look again with all of it.
    const doubtful = comparison.changes.filter(
      ({ path, ...change }) => isBranch(change.before ?? change.after) && !footprint.covers(path),
    );
    if (doubtful.length === 0) return comparison;
    for (const { path } of doubtful) footprint.add(path);
  }
}

function* differences(before: Branch, after: Branch): Paced<Comparison> {
  const changes: Change[] = [];
  for (const change of diff(before, after, { throughContainers: true })) {
    changes.push(change);
    yield;
  }
  return { changes, after };
}
