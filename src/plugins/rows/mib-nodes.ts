import type { SchemaNode } from '../../device/plugin/api.js';

/** The argument of one of RFC 6643's extensions. */
export const smiArgument = (node: SchemaNode, name: string) =>
  node.extension('ietf-yang-smiv2', name);

/** The same for the extensions that keep what RFC 6643 loses. */
export const keptArgument = (node: SchemaNode, name: string) =>
  node.extension('lockstep-smi', name);

export const hasOid = (node: SchemaNode): boolean => smiArgument(node, 'oid') !== undefined;

/** The configuration nodes that hold MIB objects: tables' lists, and the containers of scalars. */
export function holdersIn(nodes: readonly SchemaNode[]): SchemaNode[] {
  return nodes.flatMap((node) => {
    if (!node.isConfig || (node.kind !== 'list' && node.kind !== 'container')) return [];
    const own = leavesOf(node).some(hasOid) ? [node] : [];
    return node.kind === 'list' ? own : [...own, ...holdersIn(node.children)];
  });
}

export function leavesOf(holder: SchemaNode): SchemaNode[] {
  return holder.children.filter((child) => child.kind === 'leaf' && child.isConfig);
}

/** A leaf's path from its parent. */
export const nameOf = ({ module, name }: SchemaNode): string => `${module}:${name}`;
