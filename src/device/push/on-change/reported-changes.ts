// From what differs between two pictures to what a receiver is told.
import {
  isBranch,
  nodeAt,
  type Branch,
  type Change,
  type Child,
  type Path,
} from '../../../data/index.js';
import { Footprint, isUserOrdered } from './footprint.js';
import type { Comparison } from './pictures.js';

/**
 * The comparison's changes, and those of `meanwhile` that cancelled out, which a receiver must
 * still hear of (RFC 8641 3.3). `meanwhile` has the last change of each node since the last update.
 */
export function reportedChanges(
  { changes, after }: Comparison,
  meanwhile: Iterable<Change>,
): Change[] {
  const told = new Footprint();
  for (const { kind, path } of changes) if (kind !== 'move') told.add(path);
  const undone = [...meanwhile]
    .filter(({ kind, path }) => kind !== 'move' && !told.covers(path))
    .map((change) => restated(change, after));
  return withoutImplied([...undone, ...changes].map((change) => addressable(change, after)));
}

function restated({ kind, path }: Pick<Change, 'kind' | 'path'>, tree: Branch): Change {
  const after = nodeAt(tree, path) as Child | undefined;
  const node = path.at(-1)?.schema;
  // An entry that is back in its old place needs no placing.
  const isNew = kind === 'create' && node && !isUserOrdered(node);
  const restatedKind = after === undefined ? 'delete' : isNew ? 'create' : 'modify';
  return { kind: restatedKind, path, before: undefined, after };
}

/** No path can name an entry of a list without keys, so the list's parent is told as a whole. */
function addressable(change: Change, tree: Branch): Change {
  const keyless = change.path.findIndex(({ keys }) => keys?.length === 0);
  if (keyless <= 0) return change;
  return restated({ kind: 'modify', path: change.path.slice(0, keyless) }, tree);
}

/** Leaves out what a change to an ancestor has said already. */
function withoutImplied(changes: readonly Change[]): Change[] {
  const [wholes, seen] = [new Footprint(), new Footprint()];
  const isWhole = ({ kind, after }: Change) =>
    kind === 'delete' || (kind !== 'move' && isBranch(after));
  for (const change of changes) if (isWhole(change)) wholes.add(change.path);
  const isRepeat = (path: Path): boolean => {
    const isSeen = seen.covers(path);
    seen.add(path);
    return isSeen && path.at(-1)?.keys?.length !== 0;
  };
  return changes.filter(
    (change) =>
      !wholes.covers(change.path.slice(0, -1)) && !(isWhole(change) && isRepeat(change.path)),
  );
}
