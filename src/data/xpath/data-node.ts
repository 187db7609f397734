import type {
  BranchSchema,
  DataSchema,
  LeafListSchema,
  LeafSchema,
} from '../../models/yang/index.js';
import { entryKey, keysOf } from '../nodes.js';
import type { Path, PathStep } from '../path.js';
import type { AnyContent, Branch, Collection, Slot } from '../tree.js';

/** A node of the tree together with its place. Such objects are made as they are visited. */
export interface DataNode {
  readonly parent: DataNode | undefined;
  /** A leaf's text node has the schema of the leaf. */
  readonly schema: DataSchema | BranchSchema;
  readonly content: string | Branch | AnyContent;
  /** A default in use, or a non-presence container that is not stored. */
  readonly implicit: boolean;
  /** An entry's place in its list, if it was found by a scan. */
  readonly position: number | undefined;
}

export type Column = LeafSchema | LeafListSchema;

export function dataNode(
  parent: DataNode | undefined,
  schema: DataNode['schema'],
  content: DataNode['content'],
  position?: number,
): DataNode {
  return { parent, schema, content, implicit: false, position };
}

export function isText(node: DataNode): boolean {
  return node.parent?.schema === node.schema;
}

export function columnOf({ schema }: DataNode): Column | undefined {
  return schema.kind === 'leaf' || schema.kind === 'leaf-list' ? schema : undefined;
}

export function valueOf({ content }: DataNode): string {
  return typeof content === 'string' ? content : '';
}

/** The node's branch; its schema must be one that has children. */
export function branchAt(node: DataNode): Branch {
  return node.content as Branch;
}

export function slotAt(parent: DataNode, schema: DataSchema): Slot | undefined {
  return branchAt(parent).slots[schema.slot];
}

/** What is stored for `schema`, which must be a list or leaf-list. */
export function entriesAt(
  parent: DataNode | undefined,
  schema: DataSchema,
): Collection<Branch | string> | undefined {
  return parent && (slotAt(parent, schema) as Collection<Branch | string> | undefined);
}

/** The key of an entry in its list or leaf-list; undefined for any other node. */
export function keyOf(node: DataNode): string | undefined {
  const { schema } = node;
  if (schema.kind === 'list') return entryKey(schema, keysOf(branchAt(node)));
  return schema.kind === 'leaf-list' ? entryKey(schema, [valueOf(node)]) : undefined;
}

/** The nodes from below the root down to `node`. */
export function lineageOf(node: DataNode): DataNode[] {
  const lineage = [];
  for (let at = node; at.parent; at = at.parent) lineage.push(at);
  return lineage.reverse();
}

/** The path of `node`. Within an RPC or a notification it starts at their content. */
export function pathOf(node: DataNode): Path {
  let path: PathStep[] = [];
  for (const step of lineageOf(node)) {
    const { schema } = step;
    if (!('slot' in schema)) path = [];
    else if (schema.kind === 'list') path.push({ schema, keys: keysOf(branchAt(step)) });
    else if (schema.kind === 'leaf-list') path.push({ schema, keys: [valueOf(step)] });
    else path.push({ schema });
  }
  return path;
}
