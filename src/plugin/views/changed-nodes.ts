import { diff } from '../../data/diff.js';
import { containerOf, listOf } from '../../data/nodes.js';
import type { Branch } from '../../data/tree.js';
import type { DataSchema } from '../../yang/schema.js';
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
export function isShared(route: Route<DataSchema>, before: Branch, after: Branch): boolean {
  let was: Branch | undefined = before;
  let is: Branch | undefined = after;
  for (const step of route.through) {
    if (step.kind === 'list') return listOf(was, step) === listOf(is, step);
    was = containerOf(was, step);
    is = containerOf(is, step);
  }
  return was?.slots[route.target.slot] === is?.slots[route.target.slot];
}

/** The instances at the end of `steps` that two trees do not share. */
export function* unsharedNodes(
  [step, ...rest]: readonly BranchNode[],
  above: NodeChange,
): Iterable<NodeChange> {
  if (!step) {
    yield above;
    return;
  }
  const { before, after } = above;
  for (const [was, is] of unsharedChildren(step, before?.branch, after?.branch)) {
    const change = { before: was && before?.below(was), after: is && after?.below(is) };
    if (rest.length === 0) yield change;
    else yield* unsharedNodes(rest, change);
  }
}

function unsharedChildren(
  schema: BranchNode,
  before: Branch | undefined,
  after: Branch | undefined,
): Iterable<Pair> {
  if (schema.kind === 'list') return changedEntries(listOf(before, schema), listOf(after, schema));
  const [was, is] = [containerOf(before, schema), containerOf(after, schema)];
  return was === is ? [] : [[was, is]];
}

/** A node can be replaced by an equal one, or change only in what is inactive. */
export function differs({ before, after }: NodeChange): boolean {
  return !before || !after || hasAny(diff(before.branch, after.branch));
}

export function hasAny(items: Iterable<unknown>): boolean {
  return items[Symbol.iterator]().next().done !== true;
}
