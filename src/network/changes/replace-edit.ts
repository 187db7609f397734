import { memo, serializeElement, type XmlElement } from '../../base/index.js';
import type { Schema } from '../../models/yang/index.js';
import type { Edit } from '../plan/edit.js';
import { withAttributes, xmlOf, type ConfigNode } from './config-node.js';
import { operationAttribute, removalOf, type Removal } from './instructions.js';
import { readNodes } from './read-nodes.js';
import { byIdentity, byName, keysOf, nameKey } from './siblings.js';

const REPLACE = [operationAttribute('replace')];

/** A container that a file names twice is replaced once, by all of its children. */
function joined(group: readonly XmlElement[]): XmlElement[] {
  const children = group.flatMap((it) => Array.from(it.children));
  return group.slice(0, 1).map((first) => ({
    ...withAttributes(first, []),
    children,
    text: children.length > 0 ? '' : first.text,
  }));
}

/**
 * The XML of an edit that makes its elements the whole truth for the top-level nodes that they name.
 * The other entries of a top-level list have to be removed one by one, so it needs `current`.
 */
export function replacingEdit(
  { elements, emptyLists = [] }: Edit,
  current: readonly ConfigNode[],
  { schema, removal }: { schema: Schema | undefined; removal: Removal },
): string {
  const groups = new Map<string, XmlElement[]>(emptyLists.map((it) => [nameKey(it), []]));
  for (const element of elements) memo(groups, nameKey(element), () => []).push(element);
  const held = byName(current);
  const parts = [...groups].map(([name, group]) => {
    const [has, wanted] = [held.get(name) ?? [], readNodes(group, { schema, isEdit: true })];
    const keys = keysOf([has, wanted], true);
    const kept = byIdentity(wanted, keys);
    const strays = [...byIdentity(has, keys)].filter(([identity]) => !kept.has(identity));
    const replaced = (keys.length === 0 ? joined(group) : group).map((it) =>
      it.attributes.some(({ name }) => name === 'operation') ? it : withAttributes(it, REPLACE),
    );
    const removals = strays.map(([, node]) => removalOf(node, keys, removal));
    return xmlOf(removals) + replaced.map(serializeElement).join('');
  });
  return parts.join('');
}
