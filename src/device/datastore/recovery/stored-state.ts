import {
  applyPatch,
  isEmpty,
  RowLoader,
  type Branch,
  type Excuse,
  type Patch,
  type Validator,
} from '../../../data/index.js';
import type { Store } from '../../../storage/index.js';
import { InputError, quoted, runPaced } from '../../../base/index.js';
import type { Schema } from '../../../models/yang/index.js';
import { describeRefusals } from './describe-refusals.js';
import { OldFaults } from './old-faults.js';
import { ROLLBACK_ROW } from '../candidate/confirmed-commit.js';
import { readPatch } from '../patch-rows.js';
import { preparedKey, type PreparedRecord } from '../transactions/named-transactions.js';
import { FACTS, recordsIn, SPACES } from '../spaces.js';

/** From this size, building the validator's indexes would hold up the first commit. */
const MANY_ROWS = 1000;

/** The tree that a stored patch gives, and how many pieces the patch has. */
interface Patched {
  readonly after: Branch;
  readonly pieces: number;
}

/** What a device finds in its store when it starts. */
export interface StoredState {
  readonly running: Branch;
  readonly startup: Branch;
  readonly prepared: readonly (PreparedRecord & Patched)[];
  /** Present if the server stopped while a confirmed commit was pending. */
  readonly rollback: Patched | undefined;
  readonly modelsChanged: boolean;
  readonly oldFaults: OldFaults;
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

  const oldFaults = new OldFaults();
  // Under the same models of the user's, whatever is wrong has only now come to be checked.
  const excuse: Excuse | undefined = userModelsChanged ? undefined : oldFaults.record;
  const load = async (name: 'running' | 'startup'): Promise<Branch> => {
    const loader = new RowLoader(schema, {
      recheck: modelsChanged,
      onOldValue: oldFaults.recordValue,
    });
    let count = 0;
    for await (const rows of store.scan(name)) {
      loader.add(rows);
      count += rows.length;
    }
    const root = await runPaced(loader.finish());
    if (modelsChanged)
      await requireFit(`the stored ${name} configuration`, root, validator, excuse);
    if (name === 'running' && count >= MANY_ROWS) await runPaced(validator.index(root));
    return root;
  };
  const roots = { running: await load('running'), startup: await load('startup') };

  const patched = async (
    what: string,
    root: Branch,
    patch: Patch,
    passOver = excuse,
  ): Promise<Patched> => {
    const after = await runPaced(applyPatch(root, patch, schema));
    if (modelsChanged) await requireFit(what, after, validator, passOver);
    return { after, pieces: patch.length };
  };
  const prepared = [];
  for (const record of records) {
    const what = `prepared transaction ${quoted(record.id)}`;
    const patch = await readPatch(store, preparedKey(record.id), record.patch);
    if (!patch)
      throw new InputError(`the store is damaged: ${what} is not whole; restore a backup`);
    // It may leave an old fault as it is, but must not bring one of its own.
    prepared.push({
      ...record,
      ...(await patched(what, roots[record.target], patch, oldFaults.has)),
    });
  }
  const undo = await readPatch(store, ROLLBACK_ROW);
  const rollback =
    undo && (await patched('the rollback of the confirmed commit', roots.running, undo));
  return { ...roots, prepared, rollback, modelsChanged, oldFaults };
}

async function requireFit(
  what: string,
  root: Branch,
  validator: Validator,
  excuse: Excuse | undefined,
): Promise<void> {
  if (isEmpty(root)) return;
  try {
    await runPaced(validator.validateAll(root, excuse));
  } catch (error) {
    const remedy =
      'start with the earlier models or release and mend the data, drop it with --prune, or use another data folder';
    throw new InputError([
      { message: `${what} does not fit the models; ${remedy}` },
      ...describeRefusals(error).map((line) => ({ message: `  ${line}` })),
    ]);
  }
}
