import type { Fault } from '../../device/faults.js';
import { InputError } from '../../base/text/input-error.js';
import { quoted } from '../../base/text/printable.js';
import { suggestion } from '../../base/text/suggest.js';
import type { DataSchema, RootSchema, Schema } from '../../models/yang/schema.js';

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
