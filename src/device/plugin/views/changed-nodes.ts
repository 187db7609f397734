import { containerOf, diff, listOf, type Branch, type List } from '../../../data/index.js';
import type { DataSchema } from '../../../models/yang/index.js';
import type { NodeOf, Route } from '../schema-paths.js';
import { changedEntries, type Pair } from './changed-entries.js';
import type { NodeView } from './node-view.js';

export const ROWS_PER_YIELD = 128;

export type BranchNode = NodeOf<'container' | 'list'>;

export interface NodeChange {
  readonly before: NodeView | undefined;
  readonly after: NodeView | undefined;
}

/** Two whole configurations. */
export interface Roots {
  readonly before: NodeView;
  readonly after: NodeView;
}

export function stepsOf({ through, target }: Route<BranchNode>): readonly BranchNode[] {
  return [...through, target];
}

/** A quick test, which is true for most of the lists that a change leaves alone. */
export function isShared(
  route: Route<DataSchema>,
  before: Branch | undefined,
  after: Branch | undefined,
  depth = 0,
): boolean {
  const step = route.through[depth];
  const { slot } = step ?? route.target;
  if (before?.slots[slot] === after?.slots[slot]) return true;
  if (step?.kind !== 'container') return false;
  return isShared(route, containerOf(before, step), containerOf(after, step), depth + 1);
}

/** The instances at the end of `steps` that two trees do not share. */
export function unsharedNodes(
  steps: readonly BranchNode[],
  above: NodeChange,
): Iterable<NodeChange> {
  const step = steps[0];
  if (!step) return [above];
  const rest = steps.slice(1);
  const { before, after } = above;
  if (step.kind === 'list') {
    const [was, is] = [listOf(before?.branch, step), listOf(after?.branch, step)];
    if (!was && is && after && rest.length === 0) return newEntries(is, after);
    return unsharedBelow(changedEntries(was, is), rest, above);
  }
  const pair: Pair = [containerOf(before?.branch, step), containerOf(after?.branch, step)];
  return pair[0] === pair[1] ? [] : unsharedNodes(rest, viewsOf(pair, above));
}

/** The short way for a whole new list, as at a start or in a bulk load. */
function* newEntries(list: List, parent: NodeView): Iterable<NodeChange> {
  for (const entry of list.values()) yield { before: undefined, after: parent.below(entry) };
}

function* unsharedBelow(
  entries: Iterable<Pair>,
  rest: readonly BranchNode[],
  above: NodeChange,
): Iterable<NodeChange> {
  for (const pair of entries) {
    if (rest.length === 0) yield viewsOf(pair, above);
    else yield* unsharedNodes(rest, viewsOf(pair, above));
  }
}

function viewsOf(pair: Pair, { before, after }: NodeChange): NodeChange {
  return { before: pair[0] && before?.below(pair[0]), after: pair[1] && after?.below(pair[1]) };
}

/** A node can be replaced by an equal one, or change only in what is inactive. */
export function differs({ before, after }: NodeChange): boolean {
  return !before || !after || hasAny(diff(before.branch, after.branch));
}

export function hasAny(items: Iterable<unknown>): boolean {
  return items[Symbol.iterator]().next().done !== true;
}
