import { nodeAt } from '../nodes.js';
import type { Path } from '../path.js';
import type { Branch } from '../tree.js';
import { defaultsOf } from './in-use.js';

/**
 * Whether the node at `path` of `withDefaults(stored)` is default data, to be tagged. In the basic
 * mode `explicit` a value that a client has set never is, and state always is when it equals its
 * default (RFC 6243 2.3).
 */
export function isDefault(stored: Branch, path: Path): boolean {
  const schema = path.at(-1)?.schema;
  if (!schema || defaultsOf(schema).length === 0) return false;
  const value = nodeAt(stored, path);
  return (
    value === undefined || (schema.kind === 'leaf' && !schema.config && value === schema.default)
  );
}
