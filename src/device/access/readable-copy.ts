import type { Paced } from '../../base/index.js';
import {
  diff,
  isBranch,
  withNodeAt,
  type Branch,
  type Change,
  type Path,
} from '../../data/index.js';
import { isDisplaced } from './denied-write.js';
import type { Policy } from './policy.js';

const EVERY_NODE = { inactive: true, throughContainers: true };

/**
 * `source` as a user may copy it over `target`. Its hidden nodes are left out (RFC 8341 3.2.6), and
 * those of the target stay as they are. `refuse` is called for one that cannot keep its place.
 */
export function* readableCopy(
  source: Branch,
  target: Branch,
  policy: Pick<Policy, 'readableChange'>,
  refuse: (path: Path) => never,
): Paced<Branch> {
  let copy = source;
  const toKeep: Change[] = [];
  for (const change of diff(target, source, EVERY_NODE)) {
    const { kind, path, after } = change;
    const shown = policy.readableChange(change);
    if (!shown && kind === 'create') copy = withNodeAt(copy, path, undefined);
    else if (!shown) toKeep.push(change);
    else if (kind === 'create' && isBranch(after) && isBranch(shown.after)) {
      for (const hidden of diff(shown.after, after, EVERY_NODE)) {
        if (hidden.kind === 'create') copy = withNodeAt(copy, [...path, ...hidden.path], undefined);
        yield;
      }
    }
    yield;
  }
  for (const { kind, path, before } of toKeep) {
    if (kind === 'delete' && isDisplaced(path, copy)) continue;
    const node = path.at(-1)?.schema;
    const isOrdered = node !== undefined && 'userOrdered' in node && node.userOrdered;
    if (isOrdered || (kind !== 'delete' && kind !== 'modify')) refuse(path);
    copy = withNodeAt(copy, path, before);
    yield;
  }
  return copy;
}
