import { nodeAt, ORIGIN_NAMESPACE, type Branch, type Path } from '../../data/index.js';
import type { XmlAttribute } from '../../base/index.js';
import type { DataSchema } from '../../models/yang/index.js';

export type Origin = 'intended' | 'system' | 'default';

/** Only configuration has an origin, and a non-presence container has none (RFC 8342 5.3.4). */
export function hasOrigin(node: DataSchema): boolean {
  return node.config && (node.kind !== 'container' || node.presence);
}

/** Tells where the nodes of the operational datastore come from. */
export class Origins {
  constructor(
    private readonly intended: Branch,
    /** The operational tree before defaults are added. */
    private readonly inUse: Branch,
  ) {}

  of(path: Path): Origin {
    if (nodeAt(this.intended, path) !== undefined) return 'intended';
    return nodeAt(this.inUse, path) === undefined ? 'default' : 'system';
  }

  /**
   * The annotation of a node, which is left out where it is inherited. The first `unwritten`
   * steps of `path` are not in the reply, so nothing is inherited from them.
   */
  attributesOf(path: Path, unwritten = 0): XmlAttribute[] {
    const node = path.at(-1)?.schema;
    if (!node || !hasOrigin(node)) return [];
    const origin = this.of(path);
    const above = path.slice(0, -1).findLastIndex(({ schema }) => hasOrigin(schema));
    if (above >= unwritten && this.of(path.slice(0, above + 1)) === origin) return [];
    return [{ prefix: 'or', namespace: ORIGIN_NAMESPACE, name: 'origin', value: `or:${origin}` }];
  }
}
