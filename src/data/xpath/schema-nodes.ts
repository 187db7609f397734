// The schema as XPath sees it: an RPC's input or output is the node that bears the RPC's name.
import { memo } from '../../base/index.js';
import type { DataSchema, Module } from '../../models/yang/index.js';
import type { RepeatedSchema } from '../structure/entry-key.js';
import type { DataNode } from './data-node.js';

export type NodeSchema = DataNode['schema'];

export function nameOf(schema: NodeSchema): { name: string; module: Module } | undefined {
  if (schema.kind === 'root') return undefined;
  return 'operation' in schema ? schema.operation : schema;
}

export function childrenOf(schema: NodeSchema): readonly DataSchema[] {
  return 'children' in schema ? schema.children : [];
}

export function descendantsOf(schema: NodeSchema): DataSchema[] {
  return childrenOf(schema).flatMap((child) => [child, ...descendantsOf(child)]);
}

/** The nodes on the way down from `top`, which is left out, to `schema`. */
export function wayDown(top: NodeSchema | undefined, schema: NodeSchema): DataSchema[] {
  return schema === top || !('slot' in schema) ? [] : [...wayDown(top, schema.parent), schema];
}

export function repeats(schema: NodeSchema): schema is RepeatedSchema {
  return schema.kind === 'list' || schema.kind === 'leaf-list';
}

const namesBelow = new WeakMap<NodeSchema, ReadonlySet<string>>();

export function hasDescendantNamed(schema: NodeSchema, name: string): boolean {
  const gather = () => new Set(descendantsOf(schema).map((descendant) => descendant.name));
  return memo(namesBelow, schema, gather).has(name);
}
