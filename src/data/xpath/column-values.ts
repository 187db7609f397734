import type { DataSchema } from '../../models/yang/index.js';
import { defaultsOf, mayBeImplicit } from '../defaults/in-use.js';
import type { Branch, Collection } from '../tree.js';
import type { DataNode } from './data-node.js';
import { repeats } from './schema-nodes.js';

/**
 * The values at the end of `way` down from a node. A default counts whether or not a `when` or a
 * choice puts it to use, so the answer depends on the node's content alone; it may say too much.
 */
export function columnValues(
  content: DataNode['content'],
  way: readonly DataSchema[],
  depth = 0,
): readonly string[] {
  const schema = way[depth];
  if (!schema) return typeof content === 'string' ? [content] : [];
  const slot = (content as Branch).slots[schema.slot];
  if (slot === undefined) {
    if (schema.kind !== 'container') return defaultsOf(schema);
    return mayBeImplicit(schema) ? columnValues({ schema, slots: [] }, way, depth + 1) : [];
  }
  if (!repeats(schema)) return columnValues(slot as DataNode['content'], way, depth + 1);
  const entries = Array.from((slot as Collection<Branch | string>).values());
  return entries.flatMap((entry) => columnValues(entry, way, depth + 1));
}
