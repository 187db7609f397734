import { isEmpty } from '../../../data/is-empty.js';
import { applyPatch } from '../../../data/stored/patch.js';
import { RowLoader } from '../../../data/stored/rows.js';
import type { Branch } from '../../../data/tree.js';
import type { Validator } from '../../../data/validate/validator.js';
import type { Store } from '../../../storage/store.js';
import { InputError } from '../../../base/text/input-error.js';
import { quoted } from '../../../base/text/printable.js';
import { runPaced } from '../../../base/work/work.js';
import type { Schema } from '../../../models/yang/schema.js';
import { describeRefusals } from './describe-refusals.js';
import type { PreparedRecord } from '../transactions/named-transactions.js';
import { FACTS, recordsIn, SPACES } from '../spaces.js';

/** What a device finds in its store when it starts. */
export interface StoredState {
  readonly running: Branch;
  readonly startup: Branch;
  readonly prepared: readonly (PreparedRecord & { readonly after: Branch })[];
  /** Present if the server stopped while a confirmed commit was pending. */
  readonly rollbackPoint: Branch | undefined;
  readonly modelsChanged: boolean;
}

/** Reads and checks everything, and writes nothing: a refusal leaves the store as it was. */
export async function readStoredState(
  store: Store,
  schema: Schema,
  validator: Validator,
): Promise<StoredState> {
  const userModelsChanged =
    (await store.get(SPACES.facts, FACTS.userModels)) !== schema.userFingerprint;
  const modelsChanged =
    userModelsChanged || (await store.get(SPACES.facts, FACTS.models)) !== schema.fingerprint;
  const records: PreparedRecord[] = [];
  for await (const record of recordsIn<PreparedRecord>(store, SPACES.prepared))
    records.push(record);
  // After an upgrade of Lockstep's own models, a transaction is refused only if it does not fit.
  if (userModelsChanged && records[0]) {
    throw new InputError(
      `the models have changed since transaction ${quoted(records[0].id)} was prepared; start ` +
        'with the models it was prepared under, and commit or abort it (lockstep transactions)',
    );
  }

  const load = async (name: 'running' | 'startup'): Promise<Branch> => {
    const loader = new RowLoader(schema, { recheck: modelsChanged });
    for await (const rows of store.scan(name)) loader.add(rows);
    const root = await runPaced(loader.finish());
    if (modelsChanged) await requireFit(`the stored ${name} configuration`, root, validator);
    return root;
  };
  const roots = { running: await load('running'), startup: await load('startup') };

  const prepared = [];
  for (const record of records) {
    const after = await runPaced(applyPatch(roots[record.target], record.patch, schema));
    if (modelsChanged)
      await requireFit(`prepared transaction ${quoted(record.id)}`, after, validator);
    prepared.push({ ...record, after });
  }
  const undo = await store.get(SPACES.facts, FACTS.confirmedCommit);
  const rollbackPoint =
    undo === undefined ? undefined : await runPaced(applyPatch(roots.running, undo, schema));
  if (rollbackPoint && modelsChanged)
    await requireFit('the rollback of the confirmed commit', rollbackPoint, validator);
  return { ...roots, prepared, rollbackPoint, modelsChanged };
}

async function requireFit(what: string, root: Branch, validator: Validator): Promise<void> {
  if (isEmpty(root)) return;
  try {
    await runPaced(validator.validateAll(root));
  } catch (error) {
    const remedy =
      'start with the earlier models or release and mend the data, or use another data folder';
    throw new InputError([
      { message: `${what} does not fit the models; ${remedy}` },
      ...describeRefusals(error).map((line) => ({ message: `  ${line}` })),
    ]);
  }
}
