import { emptyRoot, isEmpty, refusalsIn, replaceAll, type Branch } from '../../../data/index.js';
import { InputError, messageOf, quoted, runPaced, type Log } from '../../../base/index.js';
import { THE_SERVER } from '../actor.js';
import { Datastores, type DatastoresOptions } from '../datastores.js';
import { describeRefusals } from './describe-refusals.js';
import type { Committer } from '../commit/committer.js';
import { History } from '../commit/history.js';
import { Outcomes } from '../transactions/outcomes.js';
import type { Proposal } from '../commit/participants.js';
import { FACTS, SPACES } from '../spaces.js';
import { readStoredState, type StoredState } from './stored-state.js';

export interface BootOptions {
  /** What `running` starts as. */
  readonly boot: 'running' | 'startup';
  /** Fills a store that has never had a commit. */
  readonly init: Branch | undefined;
  /** Lets the participants catch up, before they are asked anything. */
  readonly catchUp: (state: { running: Branch; prepared?: Proposal }) => Promise<void>;
}

/** Loads a device's datastores, and takes up whatever the last run left unfinished. */
export async function openDatastores(
  options: DatastoresOptions & BootOptions,
): Promise<Datastores> {
  const { store, schema, limits } = options;
  const stored = await readStoredState(store, schema, options.validator);
  if (options.boot === 'startup' && stored.prepared[0]) {
    throw new InputError(
      `cannot boot from startup while transaction ${quoted(stored.prepared[0].id)} is prepared; ` +
        'start without --boot startup, and commit or abort it (lockstep transactions)',
    );
  }
  const history = await History.open(store, schema, limits.historyDepth);
  const outcomes = new Outcomes(store, limits.outcomeRetentionMs);
  await outcomes.load();
  const datastores = new Datastores(options, { ...stored, history, outcomes });
  try {
    await takeUpUnfinished(datastores, stored, options);
    await boot(datastores, stored, options);
    await datastores.startSweeping();
    return datastores;
  } catch (error) {
    await datastores.stop();
    throw error;
  }
}

async function takeUpUnfinished(
  datastores: Datastores,
  stored: StoredState,
  options: DatastoresOptions & BootOptions,
): Promise<void> {
  await options.catchUp({ running: stored.running, prepared: proposalFor(stored) });
  await explainingRefusals('cannot start', async () => {
    if (stored.modelsChanged) await adoptModels(datastores, stored, options);
    if (stored.rollback) {
      options.log.warn('rolling back a commit that was not confirmed before the server stopped');
      await datastores.confirmedCommit.resume(stored.rollback.after, stored.rollback.pieces);
    }
    for (const record of stored.prepared) await resume(datastores, record, options.log);
  });
}

/** Data that an upgrade's new rules refuse is kept, with a warning at each start until it is mended. */
async function adoptModels(
  { checker, running, startup }: Datastores,
  { oldFaults }: StoredState,
  { store, schema, participants, log }: DatastoresOptions,
): Promise<void> {
  const roots = () => [running.root, startup.root];
  for (const after of roots().filter((root) => !isEmpty(root))) {
    const proposal = { id: 'start', user: THE_SERVER.user, before: emptyRoot(schema), after };
    await participants
      .validate({ ...proposal, excuse: oldFaults.record, isAudit: true })
      .catch((error: unknown) => {
        const refusals = refusalsIn(error);
        if (!refusals) throw error;
        refusals.forEach(oldFaults.record);
      });
  }
  oldFaults.warn(log);
  checker.isOldFault = (refusal, tree) => oldFaults.excuses(refusal, tree, roots());
  await store.write([
    { space: SPACES.facts, key: FACTS.models, value: oldFaults.isEmpty ? schema.fingerprint : '' },
    { space: SPACES.facts, key: FACTS.userModels, value: schema.userFingerprint },
  ]);
}

function proposalFor({ running, prepared }: StoredState): Proposal | undefined {
  const record = prepared.find(({ target }) => target === 'running');
  return record && { id: record.id, user: record.user, before: running, after: record.after };
}

async function resume(datastores: Datastores, record: StoredState['prepared'][number], log: Log) {
  const { id, user, after, preparedAt, run } = record;
  const target = datastores[record.target];
  const actor = { ...THE_SERVER, user };
  const origin = { actor, operation: 'commit-transaction', transactionId: id, run };
  const change = await target.prepare({ origin, isImposed: true, treeFrom: () => after });
  try {
    await change.reserve();
  } catch (error) {
    // Start anyway: otherwise nobody could read the device or abort the transaction.
    if (!refusalsIn(error)) throw error;
    log.warn('cannot set disk space aside for a prepared transaction', {
      id,
      error: messageOf(error),
    });
  }
  const transaction = datastores.transactions.create(actor, target);
  transaction.hold({ change, id, run, at: preparedAt });
  datastores.transactions.named.adopt(id, transaction, record.pieces);
}

async function boot(datastores: Datastores, stored: StoredState, options: BootOptions) {
  const { running, startup, history } = datastores;
  const { init } = options;
  const isNew = history.isEmpty && isEmpty(startup.root) && stored.prepared.length === 0;
  if (init && isNew) {
    await explainingRefusals('the initial configuration is refused', async () => {
      if (options.boot === 'running') await fill(running, init, 'init');
      else await fill(startup, await runPaced(datastores.forStartup(init)), 'init');
    });
  }
  if (options.boot === 'startup') {
    await explainingRefusals('cannot boot from startup', () => fill(running, startup.root, 'boot'));
  }
}

async function fill(datastore: Committer, root: Branch, operation: string): Promise<void> {
  await datastore.write(replaceAll(root), { actor: THE_SERVER, operation });
}

async function explainingRefusals(what: string, action: () => Promise<void>): Promise<void> {
  try {
    await action();
  } catch (error) {
    throw new InputError(describeRefusals(error).map((line) => ({ message: `${what}: ${line}` })));
  }
}
