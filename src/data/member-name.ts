import type { DataSchema, OperationSchema } from '../models/yang/index.js';

/** A node's name, with its module's where that differs from its parent's (RFC 7951 section 4). */
export function memberName({ name, module, parent }: DataSchema): string {
  const owner = 'operation' in parent ? parent.operation : parent;
  return 'module' in owner && owner.module === module ? name : `${module.name}:${name}`;
}

/** The name of an RPC or an action, which always has its module's. */
export function operationName({ module, name }: OperationSchema): string {
  return `${module.name}:${name}`;
}
