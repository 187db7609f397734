import { formatXml, INDENT, startTag } from '../client/format-xml.js';
import { nodeOf, type Change, type NodeChange } from './change.js';
import { isReordered } from './compare.js';
import { elementOf, type ConfigNode } from './config-node.js';
import { identityOf } from './siblings.js';

interface Place {
  readonly namespace: string | undefined;
  readonly indent: string;
}

function* marked(mark: string, node: ConfigNode | undefined, at: Place): Iterable<string> {
  if (!node) return;
  for (const line of formatXml(elementOf(node, true), at.namespace, at.indent)) {
    yield `${mark} ${line}`;
  }
}

function* nodeLines(change: NodeChange, at: Place): Iterable<string> {
  const { before, after, inside } = change;
  if (!inside) {
    yield* marked('-', before, at);
    yield* marked('+', after, at);
    return;
  }
  const node = nodeOf(change);
  const mark = before && after ? ' ' : after ? '+' : '-';
  const within = { namespace: node.namespace, indent: at.indent + INDENT };
  yield `${mark} ${at.indent}${startTag(elementOf(node), at.namespace)}`;
  for (const key of node.children) yield* marked(' ', key, within);
  yield* siblingLines(inside, within);
  yield `${mark} ${at.indent}</${node.name}>`;
}

/** An entry that is added ahead of others has a place worth showing too. */
function showsOrder({ order, keys, isGuessed }: Change): boolean {
  if (!order) return false;
  const identities = (side: readonly ConfigNode[]) => side.map((it) => identityOf(it, keys));
  const [before, after] = [identities(order.before), identities(order.after)];
  const known = new Set(before);
  return isGuessed || isReordered([...before, ...after.filter((it) => !known.has(it))], after);
}

function* siblingLines(changes: readonly Change[], at: Place): Iterable<string> {
  for (const change of changes) {
    for (const node of change.nodes) yield* nodeLines(node, at);
    if (showsOrder(change)) yield `~ ${at.indent}<!-- the order of ${change.name} changes -->`;
  }
}

/** Indented XML with readable values: what goes after `-`, what comes after `+`, and the way there. */
export function changeLines(changes: readonly Change[]): string[] {
  return Array.from(siblingLines(changes, { namespace: undefined, indent: '' }));
}
