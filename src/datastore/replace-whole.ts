// The operations that replace the whole of a datastore.
import { replaceAll } from '../data/edit/edit.js';
import { emptyBranch } from '../data/structure/branch-builder.js';
import type { Branch } from '../data/tree.js';
import { type Actor, type DatastoreName, runFor } from './actor.js';
import { during } from './guard.js';
import { PrivateCandidate } from './private-candidate.js';
import { invalidParameter } from './refusals.js';
import { commitAtOnce } from './stored-change.js';
import type { Workspace } from './workspace.js';

/** RFC 6241 7.3. */
export async function copyTo(
  workspace: Workspace,
  source: DatastoreName | Branch,
  target: DatastoreName,
): Promise<void> {
  const { actor, candidate, shared, transaction } = workspace;
  if (source === target) throw invalidParameter(`source and target are both ${target}`);
  if (!transaction && source === 'running' && target === 'candidate') {
    return candidate.copyRunning(actor);
  }
  const whole = typeof source === 'string' ? workspace.rootOf(source) : source;
  const root = target === 'startup' ? await runFor(actor, shared.forStartup(whole)) : whole;
  // Saving the configuration needs only the right to the operation (RFC 8341 3.2.6).
  const isSave = source === 'running' && target === 'startup';
  await workspace.edit(target, replaceAll(root), {
    actor: isSave ? withEveryRight(actor) : actor,
    operation: 'copy-config',
    isWholeDocument: typeof source !== 'string',
  });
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
  const { startup } = shared;
  await during(startup.guard.enter(actor), async () => {
    const empty = emptyBranch(startup.root.schema);
    await commitAtOnce(await startup.impose(empty, { actor, operation: 'delete-config' }));
  });
}

/** Makes `running` what commit `number` left, as a new commit. */
export async function rollBackTo(workspace: Workspace, number: number): Promise<void> {
  workspace.requireNoTransaction('rollback');
  const { actor } = workspace;
  const { running, history } = workspace.shared;
  await during(running.guard.enter(actor), async () => {
    const root = await history.rootAfter(number, running.root, actor);
    await commitAtOnce(await running.stageRoot(root, { actor, operation: 'rollback' }));
  });
}
