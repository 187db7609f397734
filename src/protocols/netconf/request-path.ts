// An error in the request itself has a path that starts at <rpc> (RFC 6241 4.3, RFC 8341 3.4.4).
import { NetconfError } from '../../data/refusal.js';
import type { Path, PathStep } from '../../data/path.js';
import type { DataSchema, OperationSchema, Schema } from '../../models/yang/schema.js';
import { BASE } from './namespaces.js';

/** For an action, which is not a child of `<rpc>`, the path starts at the root of the data. */
export function pathOfRequest(operation: OperationSchema, at: Path, schema: Schema): Path {
  const step = (name: string, module = operation.module): PathStep => ({
    schema: { ...operation, name, module } as unknown as DataSchema,
  });
  const above = at.length > 0 ? at : [step('rpc', schema.moduleInNamespace.get(BASE))];
  return [...above, step(operation.name)];
}

/** Such a path tells only of what the client has sent. */
export function isInRequest(path: Path): boolean {
  return path.some(({ schema }) => (schema.kind as string) === 'operation');
}

/** `error`, with `request` put before its path if that starts at a parameter. */
export function placedInRequest(error: NetconfError, request: Path): NetconfError {
  const { path } = error.details;
  const first = path?.[0]?.schema;
  if (!path || !first || isInRequest(path) || first.parent.kind !== 'input') return error;
  return new NetconfError(error.tag, error.message, {
    ...error.details,
    path: [...request, ...path],
  });
}
