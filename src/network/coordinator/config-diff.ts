// A diff of configurations that needs no schema. It relies on list keys coming first (RFC 7950 7.8.5).
import { formatXml, INDENT, leafLine, startTag } from '../client/format-xml.js';
import type { XmlElement } from '../../base/xml/element.js';
import { hasChildren } from '../../base/xml/query.js';

const MOST_KEYS = 16;

interface Place {
  readonly namespace: string | undefined;
  readonly indent: string;
}

/** The siblings of one name, before and after. */
type Group = readonly [before: XmlElement[], after: XmlElement[]];

function groupsOf(...sides: [Iterable<XmlElement>, Iterable<XmlElement>]): Group[] {
  const groups = new Map<string, Group>();
  for (const side of [0, 1] as const) {
    for (const element of sides[side]) {
      const name = `${element.namespace} ${element.name}`;
      const group = groups.get(name) ?? [[], []];
      groups.set(name, group);
      group[side].push(element);
    }
  }
  return [...groups.values()];
}

function leadingLeaves(element: XmlElement, count: number): XmlElement[] {
  const leaves: XmlElement[] = [];
  for (const child of element.children) {
    if (leaves.length === count || hasChildren(child)) break;
    leaves.push(child);
  }
  return leaves;
}

function identityOf(element: XmlElement, keyCount: number): string {
  const parts = hasChildren(element) ? leadingLeaves(element, keyCount) : [element];
  return keyCount === 0 ? '' : JSON.stringify(parts.map(({ name, text }) => [name, text]));
}

/** The fewest leading leaves that tell the entries apart on both sides. */
function keyCountOf(group: Group): number {
  for (let count = 0; count < MOST_KEYS; count++) {
    const isUnique = (side: XmlElement[]): boolean =>
      new Set(side.map((element) => identityOf(element, count))).size === side.length;
    if (group.every(isUnique)) return count;
  }
  return MOST_KEYS;
}

function byIdentity(elements: readonly XmlElement[], keyCount: number): Map<string, XmlElement> {
  const seen = new Map<string, number>();
  return new Map(
    elements.map((element) => {
      const identity = identityOf(element, keyCount);
      seen.set(identity, (seen.get(identity) ?? 0) + 1);
      return [`${identity}${seen.get(identity) ?? 0}`, element];
    }),
  );
}

function marked(mark: '+' | '-', element: XmlElement, { namespace, indent }: Place): string[] {
  return Array.from(formatXml(element, namespace, indent), (line) => `${mark} ${line}`);
}

function diffPair(before: XmlElement, after: XmlElement, keyCount: number, at: Place): string[] {
  if (!hasChildren(before) || !hasChildren(after)) {
    const isSame = hasChildren(before) === hasChildren(after) && before.text === after.text;
    return isSame ? [] : [...marked('-', before, at), ...marked('+', after, at)];
  }
  const inside = { namespace: after.namespace, indent: at.indent + INDENT };
  const changes = diffSiblings(before.children, after.children, inside);
  if (changes.length === 0) return [];
  const keysOf = (entry: XmlElement): string[] =>
    leadingLeaves(entry, Math.max(1, keyCount)).map((key) => leafLine(key, after.namespace));
  const keys = keysOf(after).filter((line) => keysOf(before).includes(line));
  return [
    `  ${at.indent}${startTag(after, at.namespace)}`,
    ...keys.map((line) => `  ${inside.indent}${line}`),
    ...changes,
    `  ${at.indent}</${after.name}>`,
  ];
}

function diffGroup(group: Group, at: Place): string[] {
  const keyCount = keyCountOf(group);
  const before = byIdentity(group[0], keyCount);
  const after = byIdentity(group[1], keyCount);
  const removed = [...before].flatMap(([id, old]) => (after.has(id) ? [] : marked('-', old, at)));
  const changed = [...after].flatMap(([id, now]) => {
    const old = before.get(id);
    return old ? diffPair(old, now, keyCount, at) : marked('+', now, at);
  });
  const oldOrder = [...before.keys()].filter((id) => after.has(id));
  const kept = [...after].filter(([id]) => before.has(id));
  const moved = kept.find(([id], index) => id !== oldOrder[index])?.[1];
  const note = moved ? [`~ ${at.indent}<!-- the order of ${moved.name} changes -->`] : [];
  return [...removed, ...changed, ...note];
}

function diffSiblings(before: Iterable<XmlElement>, after: Iterable<XmlElement>, at: Place) {
  return groupsOf(before, after).flatMap((group) => diffGroup(group, at));
}

/** Lines of indented XML: what goes after `-`, what comes after `+`, and the way to them. */
export function configDiff(before: Iterable<XmlElement>, after: Iterable<XmlElement>): string[] {
  return diffSiblings(before, after, { namespace: undefined, indent: '' });
}
