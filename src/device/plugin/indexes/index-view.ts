import type { DataNode, Index, Value } from '../api.js';
import type { NodeView } from '../views/node-view.js';
import { isValue } from '../views/typed-value.js';
import { type IndexEntry, type Probe, probe, startsWith } from './index-tree.js';
import type { IndexVersion } from './update-indexes.js';

const FORWARD = 1;
const BACKWARD = -1;
type Direction = typeof FORWARD | typeof BACKWARD;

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
    return this.walk(probe(key, BACKWARD), FORWARD, key);
  }

  first(...key: readonly Value[]): DataNode | undefined {
    const entry = this.next(probe(key, BACKWARD), FORWARD, key);
    return entry && this.viewOf(entry);
  }

  last(...key: readonly Value[]): DataNode | undefined {
    const entry = this.next(probe(key, FORWARD), BACKWARD, key);
    return entry && this.viewOf(entry);
  }

  below(...key: readonly Value[]): Iterable<DataNode> {
    return this.walk(probe(key, BACKWARD), BACKWARD, []);
  }

  above(...key: readonly Value[]): Iterable<DataNode> {
    return this.walk(probe(key, FORWARD), FORWARD, []);
  }

  private *walk(from: Probe, direction: Direction, start: readonly Value[]): Iterable<DataNode> {
    let entry = this.next(from, direction, start);
    for (; entry; entry = this.next(entry, direction, start)) yield this.viewOf(entry);
  }

  private next(
    from: IndexEntry | Probe,
    direction: Direction,
    start: readonly Value[],
  ): IndexEntry | undefined {
    const tree = this.version?.tree;
    // No key has an undefined part, which plain JavaScript passes on from a leaf that is not set.
    if (!tree || !from.key.every(isValue)) return undefined;
    const entry = direction === FORWARD ? tree.nextHigherKey(from) : tree.nextLowerKey(from);
    return entry?.row && startsWith(entry.key, start) ? entry : undefined;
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
