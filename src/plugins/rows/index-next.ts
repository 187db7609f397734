import type {
  Config,
  DerivedLeaf,
  IndexDefinition,
  Interval,
  Value,
  SchemaNode,
} from '../../device/plugin/api.js';
import { hasOid } from './mib-nodes.js';

const NEXT = /^(.+?)(?:(Index|Id)Next(?:Free)?|Next(?:Free|Available)?(Index|Id)|NextFree)$/;
const LARGEST = 0xffffffff;

/**
 * An unused number in least..most, or 0. Doubling and then halving finds the end of a run of used
 * ones in a few look-ups.
 */
function unused(isUsed: (index: number) => boolean, least: number, most: number): number {
  let [used, free] = [least - 1, least];
  while (isUsed(free)) {
    if (free >= most) return firstUnused(isUsed, least, most);
    [used, free] = [free, Math.min(most, free * 2)];
  }
  while (free - used > 1) {
    const middle = Math.floor((used + free) / 2);
    if (isUsed(middle)) used = middle;
    else free = middle;
  }
  return free;
}

function firstUnused(isUsed: (index: number) => boolean, least: number, most: number): number {
  for (let index = least; index <= most; index++) if (!isUsed(index)) return index;
  return 0;
}

/** RFC 3813's MplsIndexType: "a simple multi-digit integer encoded as an octet string". */
function asOctets(index: number, lengths: readonly Interval[]): string {
  const hex = index.toString(16);
  const size = Math.max(Math.ceil(hex.length / 2), Number(lengths[0]?.[0] ?? 1));
  return Buffer.from(hex.padStart(size * 2, '0'), 'hex').toString('base64');
}

export interface IndexNext {
  /** That of the scalar. */
  readonly path: string;
  readonly derive: DerivedLeaf;
  /** Needed if the key is not its list's first. */
  readonly index: IndexDefinition | undefined;
}

function indexNext(leaf: SchemaNode, list: SchemaNode, key: SchemaNode): IndexNext {
  const [isOctets, bounds] = [key.type?.kind === 'binary', key.type?.bounds ?? []];
  const slot = list.keys.indexOf(key);
  const [least = 1n, most = LARGEST] = (!isOctets && bounds.at(-1)) || [];
  const valueOf = (number: number): Value => (isOctets ? asOctets(number, bounds) : number);
  const path = list.path;
  const index: IndexDefinition | undefined =
    slot > 0 ? { list: path, key: (row) => [row.keys[slot]] } : undefined;
  const isUsedIn = (config: Config) => (number: number) => {
    const [row] = index
      ? config.index(index).find(valueOf(number))
      : config.list(path).startingWith(valueOf(number));
    return row !== undefined;
  };
  const range = [Math.max(1, Number(least)), Math.min(LARGEST, Number(most))] as const;
  return {
    path: leaf.path,
    index,
    derive: (_, config) => valueOf(unused(isUsedIn(config), ...range)),
  };
}

function stateScalarsIn(nodes: readonly SchemaNode[]): SchemaNode[] {
  return nodes.flatMap((child) => {
    if (child.kind === 'container') return stateScalarsIn(child.children);
    return child.kind === 'leaf' && !child.isConfig && hasOid(child) ? [child] : [];
  });
}

/** The read-only scalars such as `xIndexNext` that offer a free value of a key `xIndex`. */
export function indexNextLeaves(
  top: readonly SchemaNode[],
  holders: readonly SchemaNode[],
): IndexNext[] {
  const keys = holders.flatMap((list) => list.keys.map((key) => ({ list, key })));
  return stateScalarsIn(top).flatMap((leaf) => {
    const [, stem, before, after] = NEXT.exec(leaf.name) ?? [];
    if (stem === undefined || !['integer', 'binary'].includes(leaf.type?.kind ?? '')) return [];
    const ending = before ?? after;
    const names = (ending === undefined ? ['Index', 'Id'] : [ending]).map((end) => stem + end);
    const owner = keys.find(
      ({ key }) =>
        key.module === leaf.module &&
        names.includes(key.name) &&
        key.type?.kind === leaf.type?.kind &&
        hasOid(key),
    );
    return owner ? [indexNext(leaf, owner.list, owner.key)] : [];
  });
}
