// The operations that replace the whole of a datastore.
import { emptyBranch, replaceAll, type Applied, type Branch } from '../../../data/index.js';
import type { Paced } from '../../../base/index.js';
import type { Actor, DatastoreName } from '../actor.js';
import { PrivateCandidate } from '../candidate/private-candidate.js';
import { invalidParameter } from '../refusals.js';
import type { RunLabel } from '../datastore.js';
import type { Workspace } from '../workspace.js';

export interface CopyOptions {
  readonly run?: RunLabel | undefined;
  /** What the actor may take of a source datastore, given what the target holds. */
  readonly restrict: (source: Branch, target: Branch) => Paced<Branch>;
}

/** RFC 6241 7.3. */
export async function copyTo(
  workspace: Workspace,
  source: DatastoreName | Branch,
  target: DatastoreName,
  { run, restrict }: CopyOptions,
): Promise<void> {
  const { actor, candidate, shared, transaction } = workspace;
  if (source === target) throw invalidParameter(`source and target are both ${target}`);
  if (!transaction && source === 'running' && target === 'candidate') {
    return candidate.copyRunning(actor);
  }
  // Saving the configuration needs only the right to the operation (RFC 8341 3.2.6).
  const isSave = !transaction && source === 'running' && target === 'startup';
  let copied: Branch | undefined;
  // Read the source only when the target's turn has come, or a slow copy could undo a later one.
  function* applyTo(present: Branch): Paced<Applied> {
    copied = typeof source === 'string' ? workspace.rootOf(source) : source;
    if (typeof source === 'string' && !isSave) copied = yield* restrict(copied, present);
    return { root: target === 'startup' ? yield* shared.forStartup(copied) : copied, errors: [] };
  }
  const edit = { ...replaceAll(emptyBranch(shared.running.root.schema)), applyTo };
  await workspace.edit(target, edit, {
    actor: isSave ? withEveryRight(actor) : actor,
    operation: 'copy-config',
    run,
    isWholeDocument: typeof source !== 'string',
  });
  const isCommit = !transaction && source === 'candidate' && target === 'running';
  if (isCommit && candidate.root === copied) candidate.catchUp();
}

function withEveryRight({ id, user, address, ended, heap }: Actor): Actor {
  return { id, user, address, ended, heap, isAdministrator: true };
}

/** RFC 6241 7.4. */
export async function deleteAll(workspace: Workspace, target: DatastoreName): Promise<void> {
  workspace.requireNoTransaction('delete-config');
  const { actor, candidate, shared } = workspace;
  if (target === 'candidate' && candidate instanceof PrivateCandidate) {
    return candidate.delete(actor);
  }
  if (target !== 'startup') throw invalidParameter(`${target} cannot be deleted; startup can`);
  await shared.startup.submit({
    origin: { actor, operation: 'delete-config' },
    isImposed: true,
    treeFrom: ({ schema }) => emptyBranch(schema),
  });
}

/** Makes `running` what commit `number` left, as a new commit. */
export async function rollBackTo(
  workspace: Workspace,
  number: number,
  run?: RunLabel,
): Promise<void> {
  workspace.requireNoTransaction('rollback');
  const { actor } = workspace;
  const { running, history } = workspace.shared;
  await running.submit({
    origin: { actor, operation: 'rollback', run },
    treeFrom: (present) => history.rootAfter(number, present, actor),
  });
}
