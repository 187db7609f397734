import { schemaPath } from '../../../dist/models/yang/lookup.js';

// Where a part stands in its file, and what leads back up the tree, is no part of the structure.
const LEFT_OUT = new Set(
  'parent operation choice position children childrenNamed operations notifications input output expression prefixes within'.split(
    ' ',
  ),
);
const NODE_LISTS = new Set(['keys', 'unique', 'nodes', 'target']);

const pathsOf = (nodes) => (Array.isArray(nodes) ? nodes.map(pathsOf) : schemaPath(nodes));

function replacer(key, value) {
  if (LEFT_OUT.has(key) && !(key === 'children' && 'argument' in this)) return undefined;
  if (NODE_LISTS.has(key)) return pathsOf(value);
  if (value instanceof Map || value instanceof Set) return [...value].sort();
  if (typeof value === 'bigint') return String(value);
  if (key === 'text' && 'expression' in this) return value.replace(/\s+/g, '');
  return value?.namespace === undefined ? value : value.name;
}

export const structureOf = (part) => JSON.stringify(part, replacer);

/** One line for each node at or below `node`, with all its properties. */
export function treeLines(node) {
  const below = [node.input, node.output, node.children, node.operations, node.notifications];
  return [
    `${schemaPath(node)} ${structureOf(node)}`,
    ...below.flat().filter(Boolean).flatMap(treeLines),
  ];
}
