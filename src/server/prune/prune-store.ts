import { join } from 'node:path';
import { InputError, printable, quoted, runPaced, type Log } from '../../base/index.js';
import {
  applyPatchToRows,
  changedRows,
  emptyRoot,
  formatPath,
  RowLoader,
  RowSieve,
  Validator,
  type Branch,
  type Loss,
  type Patch,
} from '../../data/index.js';
import { describeRefusals, FACTS, readPatch, ROLLBACK_ROW, SPACES } from '../../device/hosting.js';
import type { Schema } from '../../models/yang/index.js';
import { makePrivateFolder, type Store, type Write } from '../../storage/index.js';
import { backUpStore } from '../backup/back-up.js';
import { keysIn } from '../backup/restore.js';
import type { Settings } from '../settings.js';
import { dropInvalid, type OnLoss } from './drop-invalid.js';

export interface PruneOptions {
  readonly name: string;
  readonly schema: Schema;
  readonly settings: Settings;
  readonly log: Log;
}

/** What would become of one datastore. */
interface Pruned {
  readonly datastore: string;
  readonly losses: readonly Loss[];
  readonly writes: readonly Write[];
  /** False if the rows load as they are. */
  readonly isNeeded: boolean;
}

async function planFor(
  store: Store,
  datastore: 'running' | 'startup',
  options: PruneOptions,
  rollback?: Patch,
): Promise<Pruned> {
  const { schema, settings } = options;
  const stored = new Map<string, string>();
  for await (const rows of store.scan(datastore)) for (const row of rows) stored.set(...row);
  const [sieve, loader] = [new RowSieve(schema), new RowLoader(schema, { recheck: true })];
  loader.add(await runPaced(sieve.sift(rollback ? applyPatchToRows(stored, rollback) : stored)));
  const validator = new Validator(schema, { ...settings.limits?.validation, errors: Infinity });
  const check = (root: Branch) => runPaced(validator.validateAll(root));
  const onLoss: OnLoss = (path, reason) => sieve.losses.push({ path: formatPath(path), reason });
  const root = await dropInvalid(await runPaced(loader.finish()), check, onLoss).catch(
    (error: unknown) => {
      const message = `--prune cannot make the stored ${datastore} configuration fit the models`;
      throw new InputError(
        describeRefusals(error).map((line) => ({ message: `${message}: ${line}` })),
      );
    },
  );
  const wanted = new Map(await runPaced(changedRows(emptyRoot(schema), root)));
  const writes = [...new Set([...stored.keys(), ...wanted.keys()])]
    .filter((key) => stored.get(key) !== wanted.get(key))
    .map((key) => ({ space: datastore, key, value: wanted.get(key) }));
  const isNeeded =
    sieve.losses.length > 0 ||
    sieve.hasAddedRanks ||
    (rollback !== undefined && (await planFor(store, datastore, options)).isNeeded);
  return { datastore, losses: sieve.losses, writes, isNeeded };
}

/** The patches that undo earlier commits were made for the data as it was. */
async function forgetHistory(store: Store): Promise<Write[]> {
  const next = Number((await store.get(SPACES.facts, FACTS.lastCommit)) ?? 0) + 1;
  const writes: Write[] = [
    { space: SPACES.facts, key: FACTS.lastCommit, value: String(next) },
    { ...ROLLBACK_ROW, value: undefined },
  ];
  for (const space of [SPACES.commits, SPACES.undo, SPACES.pieces]) {
    for (const key of await keysIn(store, space)) writes.push({ space, key, value: undefined });
  }
  return writes;
}

async function saveBackup(store: Store, { name, settings: { data } }: PruneOptions) {
  if (data === undefined)
    throw new InputError('prune needs a data folder for its backup; set data');
  const time = new Date().toISOString().replaceAll(/[-:.]/g, '');
  const file = join(data, 'backups', `${encodeURIComponent(name)}-${time}.backup`);
  await makePrivateFolder(join(data, 'backups'));
  await backUpStore(store, name, file);
  return file;
}

/** Lists the stored data that no longer fits the models, saves a backup, and drops it in one write. */
export async function pruneStore(store: Store, options: PruneOptions): Promise<void> {
  const { schema, log } = options;
  const hasSameModels =
    (await store.get(SPACES.facts, FACTS.models)) === schema.fingerprint &&
    (await store.get(SPACES.facts, FACTS.userModels)) === schema.userFingerprint;
  if (hasSameModels) return;
  // The start would undo an unconfirmed commit, so what counts is the data from before it.
  const rollback = await readPatch(store, ROLLBACK_ROW);
  const running = await planFor(store, 'running', options, rollback);
  const plans = [running, await planFor(store, 'startup', options)].filter((one) => one.isNeeded);
  if (plans.length === 0) return;
  const [prepared] = await keysIn(store, SPACES.prepared);
  if (prepared !== undefined) {
    throw new InputError(
      `cannot prune while transaction ${quoted(prepared)} is prepared; start with the models it was prepared under, and commit or abort it (lockstep transactions)`,
    );
  }

  for (const { datastore, losses } of plans) {
    for (const { path, reason } of losses) {
      log.warn(printable(`dropping ${path} from ${datastore}: ${reason}`));
    }
  }
  const backup = await saveBackup(store, options);
  const history = running.isNeeded ? await forgetHistory(store) : [];
  await store.write([...plans.flatMap(({ writes }) => writes), ...history]);
  const count = plans.reduce((sum, { losses }) => sum + losses.length, 0);
  const dropped = `${count} ${count === 1 ? 'node' : 'nodes'}`;
  log.warn(`pruned ${dropped}; the configuration and history as they were are in ${backup}`);
}
