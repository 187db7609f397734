import { NONE } from '../../base/index.js';
import type { Change, NodeChange } from './change.js';
import { attributeIn, isLeaf, valueOf, type ConfigNode } from './config-node.js';
import {
  byIdentity,
  byName,
  keysOf,
  leadingLeaves,
  stubOf,
  type Keys,
  type Sides,
} from './siblings.js';

type Side = ConfigNode | undefined;

interface Place {
  readonly isTop: boolean;
  /** The sides are what a filter selected, so a container that is absent may well exist. */
  readonly isPartial: boolean;
}

/** Such a node means nothing by itself, so a change is about its children and not about it. */
function onlyHoldsOthers(node: ConfigNode, keys: Keys): boolean {
  if (node.schema) return node.schema.kind === 'container' && !node.schema.presence;
  return !isLeaf(node) && keys.length === 0;
}

function canLookInside(before: Side, after: Side, keys: Keys): boolean {
  if (!before || !after) return onlyHoldsOthers((before ?? after) as ConfigNode, keys);
  const hasValue = [before, after].some(({ text, xml }) => text !== '' || xml !== undefined);
  return !hasValue && attributeIn(before, 'inactive') === attributeIn(after, 'inactive');
}

/** Without a schema the first leaf is shown too, since it may be a key. */
function outlineOf(node: ConfigNode, other: Side, keys: Keys): ConfigNode {
  if (node.schema || keys.length > 0) return stubOf(node, keys);
  const [[first], [others]] = [leadingLeaves(node), other ? leadingLeaves(other) : []];
  const isKept = first && first.name === others?.name && valueOf(first) === valueOf(others);
  return { ...node, children: isKept ? [first] : NONE };
}

function compareNodes(before: Side, after: Side, keys: Keys, place: Place): NodeChange | undefined {
  const isSameLeaf =
    before && after && isLeaf(before) && isLeaf(after) && valueOf(before) === valueOf(after);
  if (isSameLeaf && attributeIn(before, 'inactive') === attributeIn(after, 'inactive')) {
    return undefined;
  }
  if (!canLookInside(before, after, keys)) return { before, after };
  const sides: Sides = [before?.children ?? NONE, after?.children ?? NONE];
  const inside = compareSiblings(sides, { ...place, isTop: false });
  if (inside.length === 0) return undefined;
  const [old, now] = place.isPartial ? [before ?? after, after ?? before] : [before, after];
  return {
    before: old && outlineOf(old, after, keys),
    after: now && outlineOf(now, before, keys),
    inside,
  };
}

const isSameOrder = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((identity, index) => identity === b[index]);

/** Whether the entries that are on both sides have changed places. */
export function isReordered(before: readonly string[], after: readonly string[]): boolean {
  const [old, now] = [new Set(before), new Set(after)];
  return !isSameOrder(
    before.filter((it) => now.has(it)),
    after.filter((it) => old.has(it)),
  );
}

function compareGroup(sides: Sides, place: Place): Change | undefined {
  const { name, namespace, schema } = (sides[0][0] ?? sides[1][0]) as ConfigNode;
  const keys = keysOf(sides, place.isTop);
  const [before, after] = [byIdentity(sides[0], keys), byIdentity(sides[1], keys)];
  const [old, now] = [[...before.keys()], [...after.keys()]];
  const nodes = [...old.filter((it) => !after.has(it)), ...now].flatMap(
    (identity) => compareNodes(before.get(identity), after.get(identity), keys, place) ?? [],
  );
  const hasNewOrder = schema
    ? 'userOrdered' in schema && schema.userOrdered && !isSameOrder(old, now)
    : isReordered(old, now);
  if (nodes.length === 0 && !hasNewOrder) return undefined;
  const stubs = (side: readonly ConfigNode[]) => side.map((node) => stubOf(node, keys));
  const order = hasNewOrder ? { before: stubs(sides[0]), after: stubs(sides[1]) } : undefined;
  const hasPresence = schema?.kind === 'container' && schema.presence ? true : undefined;
  return { name, namespace, keys, isGuessed: !schema, hasPresence, nodes, order };
}

function compareSiblings(sides: Sides, place: Place): Change[] {
  const [before, after] = [byName(sides[0]), byName(sides[1])];
  return [...new Set([...before.keys(), ...after.keys()])].flatMap(
    (name) => compareGroup([before.get(name) ?? NONE, after.get(name) ?? NONE], place) ?? [],
  );
}

/** What differs between two sets of top-level nodes. */
export function compare(
  before: readonly ConfigNode[],
  after: readonly ConfigNode[],
  { isPartial = false } = {},
): Change[] {
  return compareSiblings([before, after], { isTop: true, isPartial });
}

/** A text that is the same for the same data in any order, and empty for none. */
function fingerprint(nodes: readonly ConfigNode[], countsEmptyNodes: boolean): string {
  const parts = nodes.map((node) => {
    const [value, content] = [valueOf(node), fingerprint(node.children, countsEmptyNodes)];
    const meansNothing = !countsEmptyNodes || (node.schema && onlyHoldsOthers(node, NONE));
    if (value === '' && content === '' && meansNothing) return '';
    const facts = [node.namespace, node.name, value, attributeIn(node, 'inactive')];
    return `(${JSON.stringify(facts)}${content})`;
  });
  return parts.sort().join('');
}

/** Unlike `compare`, this needs no keys, so one side may have been stored without its schema. */
export function isSameData(
  a: readonly ConfigNode[],
  b: readonly ConfigNode[],
  { countsEmptyNodes = false } = {},
): boolean {
  return fingerprint(a, countsEmptyNodes) === fingerprint(b, countsEmptyNodes);
}

export function isSameNode(a: Side, b: Side): boolean {
  return a && b ? isSameData([a], [b], { countsEmptyNodes: true }) : a === b;
}
