import type { DataNode, Index, Value } from '../api.js';
import type { NodeView } from '../views/node-view.js';
import { isValue } from '../views/typed-value.js';
import { type IndexEntry, type Key, type Probe, probe, startsWith } from './index-tree.js';
import type { IndexVersion } from './update-indexes.js';

const FORWARD = 1;
const BACKWARD = -1;
type Direction = typeof FORWARD | typeof BACKWARD;

/** No key has an undefined part, which plain JavaScript passes on from a leaf that is not set. */
function placeOf(key: readonly Value[], side: Direction): Probe | undefined {
  return key.every(isValue) ? probe(key, side) : undefined;
}

/** `version` is undefined for an index over a list that is not served. */
export class IndexView implements Index {
  private onlyParent: NodeView | undefined;

  constructor(
    private readonly config: NodeView,
    private readonly version: IndexVersion | undefined,
  ) {}

  get size(): number {
    return this.version?.tree.size ?? 0;
  }

  find(...key: readonly Value[]): Iterable<DataNode> {
    const from = placeOf(key, BACKWARD);
    return this.walk(from, FORWARD, from);
  }

  first(...key: readonly Value[]): DataNode | undefined {
    const from = placeOf(key, BACKWARD);
    const entry = this.next(from, FORWARD, from);
    return entry && this.viewOf(entry);
  }

  last(...key: readonly Value[]): DataNode | undefined {
    const from = placeOf(key, FORWARD);
    const entry = this.next(from, BACKWARD, from);
    return entry && this.viewOf(entry);
  }

  below(...key: readonly Value[]): Iterable<DataNode> {
    return this.walk(placeOf(key, BACKWARD), BACKWARD);
  }

  above(...key: readonly Value[]): Iterable<DataNode> {
    return this.walk(placeOf(key, FORWARD), FORWARD);
  }

  private *walk(from: Probe | undefined, direction: Direction, start?: Key): Iterable<DataNode> {
    let entry = this.next(from, direction, start);
    for (; entry; entry = this.next(entry, direction, start)) yield this.viewOf(entry);
  }

  /** The neighbour of `from`, unless its key does not begin with `start`. */
  private next(
    from: IndexEntry | Probe | undefined,
    direction: Direction,
    start: Key | undefined,
  ): IndexEntry | undefined {
    const tree = this.version?.tree;
    if (!tree || !from) return undefined;
    const entry = direction === FORWARD ? tree.nextHigherKey(from) : tree.nextLowerKey(from);
    return entry?.row && (!start || startsWith(entry, start)) ? entry : undefined;
  }

  private viewOf({ row, above }: IndexEntry): DataNode {
    const parent = above
      ? this.config.descend(above)
      : (this.onlyParent ??= this.config.descend(
          this.version?.route.through.map((schema) => ({ schema })) ?? [],
        ));
    return (parent as NodeView).below(row);
  }
}
