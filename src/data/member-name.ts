import type { DataSchema } from '../models/yang/index.js';

/** A node's name, with its module's where that differs from its parent's (RFC 7951 section 4). */
export function memberName({ name, module, parent }: DataSchema): string {
  const owner = 'operation' in parent ? parent.operation : parent;
  return 'module' in owner && owner.module === module ? name : `${module.name}:${name}`;
}
