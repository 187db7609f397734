import type { Fault } from '../../device/hosting.js';
import { InputError, quoted, suggestion } from '../../base/index.js';
import type { DataSchema, RootSchema, Schema } from '../../models/yang/index.js';

function* operationNames(parent: RootSchema | DataSchema): Iterable<string> {
  if (!('operations' in parent)) return;
  for (const { name } of parent.operations) yield name;
  for (const child of parent.children) yield* operationNames(child);
}

/** Refuses a fault for an RPC that does not exist, since it would silently never strike. */
export function checkFaults(faults: readonly Fault[], schema: Schema): void {
  if (faults.length === 0) return;
  const known = [...operationNames(schema.root)];
  for (const { rpc } of faults) {
    if (known.includes(rpc)) continue;
    throw new InputError(
      `a fault names the RPC ${quoted(rpc)}, which no module has${suggestion(rpc, known)}`,
    );
  }
}
